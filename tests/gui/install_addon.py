"""Run inside FreeCAD: the Addon Manager's own installer, on the git URL in ADDON_URL."""

import os

import FreeCAD
from Addon import Addon

addon = Addon("HullGAN", os.environ["ADDON_URL"], Addon.Status.NOT_INSTALLED, "main")
# The Addon Manager reads package.xml before it clones, and takes any address that is in it.
addon.load_metadata_file(os.environ["ADDON_METADATA"])
assert (addon.display_name, addon.url, addon.branch) == ("HullGAN", os.environ["ADDON_URL"], "main")
if FreeCAD.Version()[:2] == ["0", "20"]:
    from addonmanager_workers import InstallWorkbenchWorker

    InstallWorkbenchWorker(addon).run()
else:
    from addonmanager_installer import AddonInstaller, InstallationMethod

    # From 1.1 it downloads a zip file from the host, unless it is told to use git.
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Addons").SetString(
        "force_git_in_repos", "HullGAN"
    )
    # An empty list keeps it from fetching the list of allowed packages.
    assert AddonInstaller(addon, allow_list=[]).run(InstallationMethod.GIT)

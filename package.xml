<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>HullGAN</name>
  <description>Concept hull design: generate fair NURBS ship hulls, analyse their hydrostatics and resistance, and optimise them to a brief.</description>
  <version>0.1.0</version>
  <date>2026-12-20</date>
  <maintainer email="maintainers@hullgan.example">HullGAN maintainers</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <!-- No repository URL: the Addon Manager would clone that in place of the one that it was given. -->
  <pythonmin>3.10</pythonmin>
  <icon>icons/HullGAN.svg</icon>
  <content>
    <workbench>
      <classname>HullGanWorkbench</classname>
      <subdirectory>./</subdirectory>
      <freecadmin>0.20.2</freecadmin>
      <depend type="python">numpy</depend>
      <depend type="python">scipy</depend>
      <depend type="python">matplotlib</depend>
      <depend type="python">openpyxl</depend>
      <tag>ship</tag>
      <tag>hull</tag>
      <tag>hydrostatics</tag>
    </workbench>
  </content>
</package>

"""Rate Hulls."""

from ...cad.hull_feature import user_ratings_file
from ...errors import InputError
from ...exchange import plots
from ...exchange.ratings_file import read_ratings, write_ratings
from ...geometry.hull import SectionHull
from ...progress import report
from ...search.exploration.attributes import Ratings, starter_attributes
from ..qt import QtWidgets
from ..scene import Preview
from ..widgets.basic import CheckList, Note, PathField, Table, buttons, row
from ..widgets.fields import SpaceChoice
from ..widgets.frame import column
from ..widgets.plot import Plot
from ..widgets.result_window import beside
from .base import JobPanel

_STARTER = (
    "Until you have rated some, Explore uses a starter set. Its labels came from geometric rules, "
    "and are nobody's survey."
)


class RatingPanel(JobPanel):
    """Ratings belong to the user, not to a document. Each is saved as it is given."""

    def __init__(self) -> None:
        super().__init__()
        self.space, self.plot = SpaceChoice(), Plot()
        self.space.widget.setCurrentIndex(self.space.widget.findData("yacht"))
        self.watch(self.space.widget)
        self.asked, self.applying = CheckList(130), CheckList(130)
        self.asked.offer(starter_attributes(), list(starter_attributes())[:3])
        self.asked.itemChanged.connect(lambda *_: self._offer_answers())
        self.own = QtWidgets.QLineEdit()
        self.own.setPlaceholderText("An adjective of your own")
        self.file = PathField(
            lambda: QtWidgets.QFileDialog.getOpenFileName(self.form, "Ratings")[0]
        )
        self.buttons = buttons(
            self.attempt,
            {
                "Save, and next": self._rate,
                "Skip": self.refresh,
                "Add": self._add_adjective,
                "Import": self._import,
            },
        )
        rate, skip, add, load = self.buttons.values()
        self.table = Table()
        self.rows.add_wide("Hulls from", self.space.widget)
        self.rows.add_wide("I judge these", self.asked)
        self.rows.add(self.own)
        self.rows.add(add)
        self.rows.add_wide("Ratings from a file", self.file)
        self.rows.add(load)
        self.notes.say(_STARTER)
        answers = column(Note("This hull is:"), self.applying, row(rate, skip))
        self.results.add(Rate=beside(self.plot, answers, (3, 1)), What_was_learnt=self.table)
        self.start_button.setText("Train")
        self.preview = Preview(self.document, self.form)
        self.hull: SectionHull | None = None

    def refresh(self) -> None:
        ratings, checked = self._ratings(), self.asked.checked()
        self.asked.offer(
            dict.fromkeys([*ratings.adjectives, *checked, *starter_attributes()]), checked
        )
        (self.hull,) = self.space.space().sample(1)
        self.preview.show(self.hull, aside=True)
        self.plot.redraw(plots.hull_preview, self.hull)
        self._offer_answers()
        self.summary.say(f"{len(ratings.rows)} hulls are rated.")
        self.summary.setToolTip(str(user_ratings_file()))
        self.results.open()

    def work(self) -> None:
        ratings, rows = self._ratings(), []
        if not ratings.adjectives:
            raise InputError("Rate some hulls, or import ratings, first.")
        for done, name in enumerate(ratings.adjectives):
            report(None, "Learning", done, len(ratings.adjectives))
            try:
                learnt = ratings.learn(name)
                scores = [f"{learnt.accuracy:.0%}", f"{learnt.chance:.0%}"]
                rows.append([name, str(learnt.ratings), *scores, learnt.formula])
            except InputError as error:
                rows.append([name, "", "", "", str(error)])
        self.table.fill(["Adjective", "Ratings", "Cross-validated", "By chance", "Index"], rows)
        self.results.bring_forward(self.table)
        self.summary.say("Explore now offers these, marked as yours.")

    def release(self) -> None:
        self.preview.remove()

    def _ratings(self) -> Ratings:
        return read_ratings(user_ratings_file()) if user_ratings_file().exists() else Ratings()

    def _offer_answers(self) -> None:
        self.applying.offer(self.asked.checked())

    def _add_adjective(self) -> None:
        if name := " ".join(self.own.text().lower().split()):
            self.asked.offer(
                dict.fromkeys([name, *self.asked.names()]), [name, *self.asked.checked()]
            )
            self.own.clear()

    def _rate(self) -> None:
        if not self.asked.checked() or self.hull is None:
            raise InputError("Tick the adjectives that you judge.")
        ratings = self._ratings()
        ratings.add(
            self.hull, {name: name in self.applying.checked() for name in self.asked.checked()}
        )
        write_ratings(ratings, user_ratings_file())
        self.refresh()

    def _import(self) -> None:
        if not self.file.path():
            raise InputError("Choose a CSV file of ratings.")
        ratings, imported = self._ratings(), read_ratings(self.file.path(), self.space.space())
        ratings.rows += [rating for rating in imported.rows if rating not in ratings.rows]
        write_ratings(ratings, user_ratings_file())
        self.refresh()

"""The results of a run, page by page, rendered from each step's Report."""

from collections.abc import Iterator, Sequence
from functools import partial

from psalm_tui.deck.editing.errors import EditError
from psalm_tui.report import Chart, Drawing, Facts, Plot, Report, Table
from psalm_tui.steps import Alternative, Run, StepResult
from psalm_tui.steps.planar.topology import topology_report
from psalm_tui.tui.desk import Desk
from psalm_tui.tui.lines import Line, beside, filled, scrolled, text_line, wrapped
from psalm_tui.tui.screens import adoption, writing
from psalm_tui.tui.screens.menu import Menu, Option
from psalm_tui.tui.screens.pages import DrawingPage, FigurePage, Page, Picture, SummaryPage
from psalm_tui.tui.screens.progress import progress_lines
from psalm_tui.tui.screens.table_page import TablePage
from psalm_tui.tui.view import Command, View

_CONTENTS, _WIDTH_FOR_CONTENTS = 30, 150


def _pages(report: Report, braille: bool, offers: dict[str, Alternative], failure: str = "") -> Iterator[Page]:
    picture = Picture(report.drawing, braille) if report.drawing else None
    following = Picture(report.drawing, braille, 0) if report.drawing else None
    keys = [(f"Key {key}", each.label) for key, each in offers.items()]
    yield SummaryPage(report, picture, [Facts("TO ADOPT AN ALTERNATIVE", keys)] * bool(keys), failure)
    for item in report.items:
        if isinstance(item, Table):
            yield TablePage(report, item, following, braille)
        elif isinstance(item, Plot | Chart):
            yield FigurePage(report, item, braille)
        elif isinstance(item, Drawing):
            yield DrawingPage(report, picture if picture and item is picture.drawing else Picture(item, braille))


class Results(View):
    title, note_lines = "RESULTS", 1
    about = (
        "Each step gives a summary, figures and tables, one to a page. In a table, the cursor moves the drawing. "
        "A run does not change the deck: a linkage that it finds is yours once you adopt it."
    )

    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self._shown: Run | None = None
        self._all: list[Page] = []
        self._index = self._top = 0

    @property
    def _run(self) -> Run | None:
        return self.desk.job.run if self.desk.job and not self.desk.is_running else None

    @property
    def pages(self) -> list[Page]:
        """A run after an edit opens at the page that was being read."""
        run, braille = self._run, self.desk.braille
        if run and run is not self._shown:
            before = [(page.report.title, page.title) for page in self._all[self._index :][:1]]
            pages = [page for step in run.steps for page in _pages(step.report, braille, adoption.by_key(step))]
            stopped = len(pages)
            if run.failure or not pages:
                message = run.failure.message if run.failure else "The run was cancelled before it had a result."
                pages += _pages(run.failure_report or Report("STOPPED", []), braille, {}, message)
            pages += _pages(topology_report(run.given), braille, {}) if run.given.has_linkage else []
            same = [k for k, page in enumerate(pages) if (page.report.title, page.title) in before]
            is_warned = any(step.report.warnings for step in run.steps)
            changing = [step.report for step in run.steps if step.deck.text != run.given.text][:1]
            first = next((k for k, page in enumerate(pages) if changing and page.report is changing[0]), 0)
            self._index = stopped if run.failure else same[0] if same and not is_warned else first
            self._shown, self._all = run, pages
        return self._all if run else []

    @property
    def page(self) -> Page | None:
        return pages[self._index] if (pages := self.pages) else None

    def body(self, width: int, height: int) -> list[Line]:
        if not (page := self.page):
            return progress_lines(self.desk.job, width, height, self.desk.braille) if self.desk.job else []
        room = width - (_CONTENTS + 2) * (width >= _WIDTH_FOR_CONTENTS)
        number, title = f" {self._index + 1}/{len(self._all)} ", f"{page.report.title}: {page.title}"
        heading = [(number, "dim"), (title if len(number + title) <= room else page.title, "title")]
        lines = [heading, *page.lines(room, height - 1)]
        return lines if room == width else beside(self._contents(height), _CONTENTS, lines)

    def _contents(self, height: int) -> list[Line]:
        self._top = scrolled(self._top, self._index - 1, self._index + 1, height, len(self._all))
        names = [f" {page.report.title}" if page.kind == "summary" else f"   {page.title}" for page in self._all]
        roles = [
            "cursor" if k == self._index else "title" * (page.kind == "summary") for k, page in enumerate(self._all)
        ]
        return filled([text_line(*each) for each in zip(names, roles, strict=True)][self._top :], height)

    def notes(self, width: int) -> list[Line]:
        run, page = self._run, self.page
        if not run or not page:
            return wrapped("The run goes on in the background if you go back to the form.", width)
        lines = wrapped(page.note(), width)
        if self.desk.deck.text not in (run.given.text, run.deck.text):
            lines += wrapped("These results are NOT of the deck as it now is. r runs it again.", width, "fault")
        elif (offer := self._offer(run)).deck is not run.deck:
            lines += wrapped(f"a adopts {offer.label}.", width, "warning")
        elif self.desk.deck.text != run.deck.text:
            found = "the best linkage so far" if run.interrupted else "a new linkage"
            lines += wrapped(f"The run found {found}, which is not in the deck yet. a adopts it.", width, "warning")
        return lines

    def hints(self) -> Sequence[tuple[str, str]]:
        return [("Left Right", "page"), *page.hints()] if (page := self.page) else []

    def press(self, key: str) -> bool:
        run, page = self._run, self.page
        if not run or not page:
            return False
        if key in ("left", "right"):
            self._index = (self._index + (1 if key == "right" else -1)) % len(self._all)
        elif (step := self._offering_step(run)) and (offer := adoption.by_key(step).get(key)):
            adoption.adopt(self.desk, run, offer)
        else:
            return page.press(key)
        return True

    def commands(self) -> Sequence[Command]:
        run, page = self._run, self.page
        if not run or not page:
            return []
        table = page if isinstance(page, TablePage) else None
        found = [
            Command("j", "jump", "Jump to a page of the results", self._choose_page),
            Command(
                "p", "table" if table and table.plotted else "plot", "Choose a quantity to plot", self._choose_plot
            ),
            Command(
                "w", "write", "Write the listing, a table or the drawings", partial(writing.ask, self.desk, run, page)
            ),
        ]
        if table and table.picture:
            found.append(Command("d", "drawing", "Show or hide the drawing beside the table", table.toggle_picture))
        if (offer := self._offer(run)).deck.text != run.given.text:
            found.append(Command("a", "adopt", f"Adopt {offer.label}", partial(adoption.adopt, self.desk, run, offer)))
        if step := self._offering_step(run):
            found.append(
                Command(
                    "b",
                    "browse",
                    "Browse the alternatives, and adopt one",
                    partial(adoption.browse, self.desk, run, step),
                )
            )
        return found

    def _offering_step(self, run: Run) -> StepResult | None:
        """The step being read if it has alternatives, or else the last that has."""
        steps = [step for step in run.steps if step.alternatives]
        here = [step for step in steps if self.page and step.report is self.page.report]
        return (here or steps)[-1] if steps else None

    def _offer(self, run: Run) -> Alternative:
        """What the key a would adopt."""
        step, page = self._offering_step(run), self.page
        if step and isinstance(page, TablePage) and page.report is step.report:
            return adoption.of_row(run, step.alternatives, page.row_name)
        return adoption.of_row(run, (), "")

    def _go(self, index: int, column: int = 0) -> None:
        self._index = index
        if isinstance(page := self._all[index], TablePage):
            page.plotted = column

    def _choose_page(self) -> None:
        options = [
            Option(page.title, partial(self._go, k), page.kind, page.report.title, group=page.report.title)
            for k, page in enumerate(self._all)
        ]
        self.desk.push(menu := Menu(self.desk, self.title, "Which page?", options, is_searched=True))
        menu.index = self._index

    def _choose_plot(self) -> None:
        if isinstance(self.page, TablePage) and self.page.plotted:
            self.page.plotted = 0
            return
        tables = [(k, page) for k, page in enumerate(self._all) if isinstance(page, TablePage)]
        choices = [(k, page, column) for k, page in tables for column in page.quantities]
        if not choices:
            raise EditError("These results have no table of numbers to plot.")
        options = []
        for k, page, column in choices:
            name, unit = page.table.columns[column].name, page.table.columns[column].unit
            options.append(Option(f"{page.title}: {name}", partial(self._go, k, column), unit, group=page.report.title))
        self.desk.push(menu := Menu(self.desk, self.title, "Plot which quantity?", options, is_searched=True))
        menu.index = next((number for number, (k, *_) in enumerate(choices) if k >= self._index), 0)

"""The whole listing of a run: banner, deck, topology and each step's report."""

from collections.abc import Iterator

from psalm_tui.report import Note, Report
from psalm_tui.report.listing import WIDTH, banner_lines, echo_lines, heading, report_lines
from psalm_tui.steps.planar.topology import topology_report
from psalm_tui.steps.runner import Run


def listing_lines(run: Run, width: int = WIDTH) -> Iterator[str]:
    deck = run.given
    name = ["P S A L M", "PROGRAM FOR THE SYNTHESIS AND ANALYSIS OF LINKAGE MECHANISMS"]
    yield from banner_lines([*name, "", deck.title] if deck.title else name, width)
    yield from [*heading("DECK", width), ""]
    yield from echo_lines(deck.document.lines, width)
    reports = [topology_report(deck)] if deck.has_linkage else []
    for report in filter(None, [*reports, *(step.report for step in run.steps), run.failure_report]):
        yield from report_lines(report, width)
    if run.failure:
        yield from report_lines(Report("STOPPED", [Note(run.failure.message)]), width)
    else:
        yield from heading("INTERRUPTED" if run.interrupted else "END OF RUN", width)


def listing(run: Run, width: int = WIDTH) -> str:
    """The listing that `psalm run` prints."""
    return "".join(f"{line}\n" for line in listing_lines(run, width))

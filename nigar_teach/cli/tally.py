"""`nigar-teach tally`: where a class is stuck."""

from pathlib import Path
from typing import Annotated

import typer

from nigar_teach.cli.extras import require
from nigar_teach.common.wording import count


def tally(
    notebooks: Annotated[
        Path, typer.Argument(help="A folder or zip: a folder each, or a platform's download.")
    ],
    output: Annotated[Path, typer.Option(help="The page to write.")] = Path("tally.html"),
    names: Annotated[bool, typer.Option("--names", help="Say whose each mistake is.")] = False,
    run: Annotated[
        bool, typer.Option("--run", help="Run the students' code, for fresh verdicts.")
    ] = False,
    source: Annotated[
        Path | None, typer.Option("--from", help="With --run: your course folder.")
    ] = None,
    level: Annotated[
        int | None, typer.Option(min=1, help="How many folders down each student's own begins.")
    ] = None,
    timeout: Annotated[float, typer.Option(min=1, help="With --run: seconds for a cell.")] = 120,
) -> None:
    """Count right, wrong and untried answers in a class's lessons, with the commonest mistakes.

    It reads the verdicts that are saved in the notebooks, runs no code, and shows no names.
    """
    require("instructor", "jinja2", "yaml")
    from nigar_teach.student.saved import NOT_CHECKED
    from nigar_teach.teaching.tally import counting, gathering, page

    page.check_output(output)
    hand_ins = gathering.gather(notebooks.expanduser(), level)
    if run:
        from nigar_teach.teaching.publishing.course import read_course

        beside = read_course(source.expanduser()).beside_lessons() if source else {}
        typer.echo(f"Running up to {count(len(hand_ins), 'notebook')}.", err=True)
        hand_ins = gathering.run_all(hand_ins, beside, timeout)
    lessons, unread = counting.tally(hand_ins), counting.unread(hand_ins, names)
    if not lessons:
        why = counting.unread(hand_ins, names=True)[:5]
        raise ValueError(" ".join([f"there is no lesson notebook in {notebooks}.", *why]))
    notes = [f"Not counted: {line}" for line in unread]
    notes += ["Add --names to see whose files those are."] * bool(unread and not names)
    if any(row.outcomes[NOT_CHECKED] for lesson in lessons for row in lesson.rows):
        notes.append('"Not run" is an answer that has no saved verdict. Add --run to check it.')
    page.write_page(output, lessons, notes, names)
    typer.echo("\n".join([page.text(lessons, names), "", *notes, f"The chart is in {output}."]))

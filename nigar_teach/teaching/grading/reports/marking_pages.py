"""The pages on which an instructor enters marks."""

from typing import Any

from nigar_teach.teaching.grading.marks.gradebook import Gradebook
from nigar_teach.teaching.grading.marks.scores import Grade, automatic_score
from nigar_teach.teaching.grading.masters.dependencies import dependencies_of
from nigar_teach.teaching.grading.masters.master import Question
from nigar_teach.teaching.grading.masters.roles import GIVEN, role
from nigar_teach.teaching.grading.reports.feedback import cells_of
from nigar_teach.teaching.grading.reports.rendering import render
from nigar_teach.teaching.grading.reports.summary import summary_page
from nigar_teach.teaching.grading.running.results import answer_cells, cells_elsewhere


def marking_page(book: Gradebook, grades: list[Grade], query: dict[str, str], nonce: str) -> bytes:
    """The summary, one student's answers to everything, or everybody's to one question."""
    if "summary" in query:
        return summary_page(book, grades, nonce)
    questions = book.master.questions
    if "student" in query:
        grade = grades[book.roster.students.index(book.roster.find(query["student"]))]
        rows = [_row(book, grade, question) for question in questions]
        values = {"grade": grade, "rows": rows, "cells": cells_of(book, grade)}
        return render("student.html", book, nonce=nonce, **values)
    unscored = {
        question.name: sum(g.scores[index].points is None and not g.problem for g in grades)
        for index, question in enumerate(questions)
    }
    first = max(questions, key=lambda question: (unscored[question.name] > 0, question.manual))
    question = book.question(query.get("question", first.name))
    rows = [_row(book, grade, question) for grade in grades if not grade.problem]
    values = {"rows": rows, "unscored": unscored, "prompt": _prompt(book, question)}
    return render("question.html", book, question=question, nonce=nonce, **values)


def _row(book: Gradebook, grade: Grade, question: Question) -> dict[str, Any]:
    """What the marker needs for one mark."""
    subjects = dependencies_of(book.master).subjects
    ran = book.result(grade.student)
    result = ran if question.manual else None
    return {
        "student": grade.student,
        "late": grade.late,
        "question": question,
        "answer": next(iter(subjects.get(question.name, {}).values()), question.name),
        "score": grade.scores[book.master.questions.index(question)],
        "automatic": automatic_score(question, ran),
        "mark": book.latest_mark(grade.student, question),
        "cells": answer_cells(result, question) if result else [],
        "elsewhere": cells_elsewhere(result, question) if result else [],
        "numbers": result.get("numbers", []) if result else [],
    }


def _prompt(book: Gradebook, question: Question) -> str:
    """The text that sets the question, with the mark scheme if it has one."""
    text = ""
    for cell in book.master.notebook.cells:
        if cell.id == question.name:
            break
        if role(cell) == GIVEN and cell.cell_type == "markdown":
            text = cell.source
    return text

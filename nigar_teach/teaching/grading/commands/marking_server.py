"""Serving the marking pages on this computer, and saving each mark as it is typed."""

import json
import secrets
import sys
import threading
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socketserver import TCPServer
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from nigar_teach.teaching.grading.intake.collection import dismiss
from nigar_teach.teaching.grading.marks.gradebook import Gradebook
from nigar_teach.teaching.grading.marks.scores import Grade
from nigar_teach.teaching.grading.reports.marking_pages import marking_page
from nigar_teach.teaching.grading.reports.writing import write_reports


class MarkingServer(ThreadingHTTPServer):
    """Serves on loopback only, at an address that other users and web pages cannot guess."""

    allow_reuse_address = sys.platform != "win32"  # there it lets two servers share a port

    def __init__(self, book: Gradebook, port: int = 0) -> None:
        """With port 0, the one that the summary links to, or else any that is free."""
        self.book, self.busy, self.nonce = book, threading.Lock(), secrets.token_urlsafe(16)
        self.grades = {student.id: book.grade(student) for student in book.roster.students}
        usual = book.assignment.marking_address()
        try:
            super().__init__(("127.0.0.1", port or usual.port), _Handler)
        except OSError:
            if port:
                raise
            super().__init__(("127.0.0.1", 0), _Handler)
        address = book.assignment.marking_address(self.server_port)
        self.token, self.url = address.token, address.url
        if address != usual:
            self._write([])

    def server_bind(self) -> None:
        """Without looking up this computer's name, which can take half a minute on macOS."""
        TCPServer.server_bind(self)
        self.server_port = self.server_address[1]

    def page(self, query: dict[str, str]) -> bytes:
        return marking_page(self.book, list(self.grades.values()), query, self.nonce)

    def save(self, form: dict[str, str]) -> dict[str, Any]:
        book = self.book
        if "dismiss" in form:
            dismiss(book.assignment, [form["dismiss"]])
            book.collected = book.assignment.read_collected()
            return {"message": " ".join(self._write([]))}
        student, question = book.roster.find(form["student"]), book.question(form["question"])
        book.mark(student, question, str(form["points"]), str(form["comment"]))
        grade = self.grades[student.id] = book.grade(student)
        notices = self._write([grade])
        score = grade.scores[book.master.questions.index(question)]
        scored = score.points is not None and not score.doubt
        return {"scored": scored, "message": " ".join(["Saved.", *notices])}

    def _write(self, changed: list[Grade]) -> list[str]:
        try:
            return write_reports(self.book, list(self.grades.values()), changed)
        except OSError as error:
            return [f"The sheets are out of date: {error}"]


class _Handler(BaseHTTPRequestHandler):
    server: MarkingServer

    def do_GET(self) -> None:
        self._answer("text/html", self.server.page)

    def do_POST(self) -> None:
        def save(query: dict[str, str]) -> bytes:
            return json.dumps(self.server.save(dict(parse_qsl(body, True)))).encode()

        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        self._answer("application/json", save)

    def _answer(self, kind: str, make: Any) -> None:
        address, status = urlsplit(self.path), HTTPStatus.OK
        if not secrets.compare_digest(address.path.encode(), f"/{self.server.token}/".encode()):
            self.send_error(HTTPStatus.NOT_FOUND, "Use the address that the command printed")
            return
        try:
            with self.server.busy:
                content = make(dict(parse_qsl(address.query)))
        except (ValueError, KeyError, OSError) as error:
            status, kind, content = HTTPStatus.BAD_REQUEST, "text/plain", str(error).encode()
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, format: str, *args: Any) -> None:
        """Keep the terminal quiet."""

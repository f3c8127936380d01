"""Moodle, with the rules of its importers of worksheets and of zips of feedback files."""

import csv
import io
import json

import pytest

from nigar_teach.teaching.grading.platforms.roster_files import read_roster
from nigar_teach.teaching.grading.platforms.stored_roster import load_roster
from tests.teaching.grading.desk import BAD, Desk, fresh

LANGUAGES = {  # the headings, what a participant is called, and the status of late work
    "English": (
        "Identifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed,"
        "Last modified (submission),Last modified (grade),Feedback comments",
        "Participant ",
        "Submitted for grading - 2 days late",
    ),
    "German": (
        "ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Bestwertung,Bewertung kann geändert "
        "werden,Zuletzt geändert (Abgabe),Zuletzt geändert (Bewertung),Feedback als Kommentar",
        "Teilnehmer/in",
        "Zur Bewertung abgegeben - 2 Tage zu spät -  - ",
    ),
    "French": (
        "Identifiant,Nom complet,Adresse de courriel,Statut,Note,Note maximale,La note peut être "
        "modifiée,Dernière modification (travail remis),Dernière modification (note),Feedback",
        "Participant",
        "Remis pour évaluation - En retard de 2 jours",
    ),
    "Spanish": (
        "Identificador,Nombre completo,Dirección de correo,Estado,Calificación,Calificación máxima,"
        "Editable,Última modificación (entrega),Última modificación (calificación),Comentarios",
        "Participante",
        "Enviado para calificar - 2 días después",
    ),
    "Italian": (
        "Identificativo,Nome completo,Indirizzo email,Stato,Valutazione,Voto massimo,Modificabile,"
        "Ultima modifica (consegna),Ultima modifica (valutazione),Commenti",
        "Partecipante ",
        "Consegnato - 2 giorni in ritardo",
    ),
    "made up": (
        "Kod,Kiu,Kie,Stato,Noto,Plej,Eble,Laste (sendo),Laste (noto),Vortoj",
        "Ano ",
        "x - late",
    ),
}
GRADEBOOK = """First name,Last name,ID number,Institution,Department,Email address,\
Assignment: HW (Real),Assignment: HW (Percentage),\
Course total (Real),Last downloaded from this course
Ada,Quill,s101,,,ada@example.org,-,-,-,1797800000
Bo,Renner,,,,bo@example.org,-,-,-,1797800000
Zoë,Núñez,s103,,,zoe@example.org,-,-,-,1797800000
"""
ADA, BO = "Ada Quill_71_assignsubmission_file/a.ipynb", "Bo Renner_72_assignsubmission_file/a.ipynb"


def worksheet(language="English"):
    headings, participant, late = LANGUAGES[language]
    return (
        f'{headings}\n{participant}71,Ada Quill,ada@example.org,{late},,"15,00",Y,-,-,Seen\n'
        f'{participant}72,Bo Renner,bo@example.org,Sent,,"15,00",Y,-,-,\n'
    )


def imported(desk, language="English"):
    """Moodle needs three headings, in its own language, and would overwrite its comments."""
    headings, participant = LANGUAGES[language][0].split(","), LANGUAGES[language][1]
    rows = csv.DictReader(io.StringIO(desk.upload("moodle-grades.csv").read_text("utf-8")))
    assert set(rows.fieldnames) == {headings[0], headings[4], headings[8]}
    return {row[headings[0]][len(participant) :]: row[headings[4]] for row in rows}


def given(desk, name):
    """The files of a zip by participant: the second of at least four parts between underscores."""
    found = {}
    for path, content in desk.zipped(name).items():
        parts = path.split("/")[0].split("_", 4)
        assert parts[1].isdigit() and parts[2:4] == ["assignsubmission", "file"]
        found[parts[1]] = content.decode()
    return found


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_worksheet_goes_back_in_its_own_language(tmp_path, language):
    desk = Desk(tmp_path, worksheet(language))
    ada, bo = load_roster(desk.assignment).students
    assert (ada.name, bo.name) == ("Ada Quill", "Bo Renner")
    desk.mark("ada@example.org", all=0)
    assert imported(desk, language) == {"71": "0"}
    assert [row["notes"] for row in desk.details().values()] == ["no submission"] * 2
    desk.take({ADA: '{"cells": []}', BO: '{"cells": []}'})
    assert "; 1 late" in desk.mark("ada@example.org", all=0)
    assert [row["notes"] for row in desk.details().values()] == ["not run yet Late.", "not run yet"]


@pytest.mark.slow
def test_from_the_worksheet_through_the_handout_to_the_feedback(tmp_path):
    desk = Desk(tmp_path, worksheet())
    handed = given(desk, "moodle-handout.zip")
    stamps = {key: json.loads(text)["metadata"]["nigar_teach"] for key, text in handed.items()}
    assert [stamps[key]["student"] for key in ("71", "72")] == ["ada@example.org", "bo@example.org"]
    desk.run({ADA: desk.notebook("ada@example.org", why="So.")})
    assert imported(desk) == {} and not desk.upload("moodle-feedback.zip").exists()
    desk.mark("ada@example.org", why=2.5)
    assert imported(desk) == {"71": "12.5"}
    assert given(desk, "moodle-feedback.zip") == {"71": desk.page("feedback/ada@example.org")}


def test_late_work_on_a_copy_of_anothers_file_is_the_senders(tmp_path):
    desk = Desk(tmp_path, worksheet("German"))
    desk.take({ADA: desk.notebook("Teilnehmer_in71")})
    theirs, _ = desk.take({BO: desk.notebook("Teilnehmer_in71", double=BAD)})
    assert theirs == {"Teilnehmer/in71": ADA, "Teilnehmer/in72": BO}


def test_blind_marking_goes_by_the_participants_number(tmp_path):
    desk = Desk(tmp_path, "Identifier,Status,Grade\nParticipant 71,,\nParticipant 72,,\n")
    name = "Participant_72_assignsubmission_file/a.ipynb"
    assert desk.take({name: desk.notebook("Participant_71")}) == ({"Participant 72": name}, {})
    assert "Added" not in desk.release("--roster", desk.roster(worksheet()))  # names are revealed
    assert str(load_roster(desk.assignment).students[0]) == "Ada Quill (Participant 71)"


def test_another_assignments_worksheet_credits_nobody(tmp_path):
    desk = Desk(tmp_path, worksheet())
    for number, reason in {72: "but the id of Bo", 95: "from another assignment"}.items():
        with pytest.raises(ValueError, match=reason):
            desk.take({ADA.replace("71", str(number)): desk.notebook("ada@example.org")})


def test_a_gradebook_with_an_empty_id_and_every_form_of_name(tmp_path):
    desk = Desk(tmp_path, GRADEBOOK)
    members = {
        "Ada Quill_71_assignsubmission_file_/x.ipynb": fresh(desk.notebook("s101")),
        "Renner Bo_72_assignsubmission_file_x.ipynb": fresh(desk.notebook("s101")),
        "Zoe\u0308 Nu\u0301n\u0303ez_73_assignsubmission_file/x.ipynb": fresh(
            desk.notebook("s101")
        ),
    }
    theirs, strays = desk.take(members | {"Ada Quill_71_assignsubmission_onlinetext/a.html": "hi"})
    assert {id_: name[:3] for id_, name in theirs.items()} == {
        "s101": "Ada",
        "bo@example.org": "Ren",
        "s103": "Zoë",
    }
    assert not strays
    desk.mark("s103", auto=1, used=1, why=1)
    sheet = desk.upload("moodle-grades.csv").read_text("utf-8").splitlines()
    assert sheet == ["Email address,Assignment: HW (Real)", "zoe@example.org,3"]
    later = desk.release("--roster", desk.roster(GRADEBOOK.replace("Renner,", "Renner,s102")))
    assert "Added" not in later and load_roster(desk.assignment).find("s102").id == "bo@example.org"


@pytest.mark.parametrize(
    "headings",
    [
        "Vorname;Nachname;ID-Nummer;Institution;Abteilung;"
        "E-Mail-Adresse;Aufgabe: HW (Punkte);Zuletzt",
        "Prénom;Nom de famille;Numéro d’identification;Institution;Département;"
        "Adresse de courriel;Devoir : HW (Brut);Dernier",
        "Nombre;Apellido(s);Número de ID;Institución;Departamento;"
        "Dirección de correo;Tarea:HW (Real);Última",
        "Voornaam;Achternaam;ID-nummer;Instituut;Afdeling;E-mailadres;Opdracht: HW (Reëel);Laatst",
    ],
)
def test_a_gradebook_in_another_language(tmp_path, headings):
    (tmp_path / "a.csv").write_text(
        f"{headings}\nAda;Quill;7;;;a@example.org;-;1797800000", "utf-8"
    )
    roster = read_roster(tmp_path / "a.csv")
    assert str(roster.students[0]) == "Ada Quill (7)" and roster.platform == "moodle gradebook"
    assert [column.title for column in roster.offered] == ["HW"]


@pytest.mark.slow
def test_a_newer_worksheet_at_the_run_brings_its_late_marks(tmp_path):
    desk = Desk(tmp_path, GRADEBOOK)
    desk.run({ADA: desk.notebook("s101")})
    assert list(given(desk, "moodle-feedback.zip")) == ["71"]
    assert "1 late" in desk.run(None, "--roster", desk.roster(worksheet()))
    assert imported(desk) == {"71": "10"}

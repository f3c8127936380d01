"""Gradescope: its roster, and the export in which one file says who sent each folder.

It imports neither grades nor files.
"""

import yaml

from nigar_teach.teaching.grading.platforms.base import Platform, Row, Sender, Table

_LIST = "submission_metadata.yml"


class Gradescope(Platform):
    key, name = "gradescope", "Gradescope"

    def recognises(self, table: Table) -> bool:
        return all(map(table.heading, ("SID", "Email", "Role")))

    def is_student(self, row: Row) -> bool:
        return row.get("Role", "").casefold() not in ("instructor", "ta", "reader")

    def listed_senders(self, name: str, content: bytes) -> dict[str, list[Sender]] | None:
        if name.rpartition("/")[2] != _LIST:
            return None
        try:
            listed = yaml.load(content, getattr(yaml, "CBaseLoader", yaml.BaseLoader)) or {}
            return {
                f"{name.removesuffix(_LIST)}{folder}/": [
                    self._sender(person, entry.get(":created_at", ""))
                    for person in entry[":submitters"]
                ]
                for folder, entry in listed.items()
            }
        except (yaml.YAMLError, AttributeError, KeyError, TypeError) as error:
            raise ValueError(
                f"{name}, which says who sent each file, cannot be read. Export it again."
            ) from error

    def _sender(self, person: dict[str, str], time: str) -> Sender:
        aliases = tuple(person[key] for key in (":email", ":sid") if person.get(key))
        name = person.get(":name", "")
        return Sender(self.key, (*aliases, name)[0], name, aliases, time=time)

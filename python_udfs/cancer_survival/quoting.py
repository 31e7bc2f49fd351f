"""Names and text for the SQL that Python writes. Models use macros/configuration/quoting.sql."""


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def literal(text: object) -> str:
    return "'" + str(text).replace("'", "''") + "'"

"""The SQL of an input's three steps: stage it as text, count its distinct values, and join their meanings back."""

from collections.abc import Callable

from cancer_survival.config.fields import BLANKS, Field
from cancer_survival.inputs.reading import OWN, Input, Part, WarehouseTable
from cancer_survival.quoting import identifier, literal

PART_MARK = "\x1f"  # a code that has a label is staged with this and its file's number


def staged(source: Input) -> str:
    """A row for each record. A full ISO date is stored as a date, and any other as text."""
    if not source.parts:
        return "select null::varchar as nothing where false"
    parts = [_part(source, number, relation) for number, relation in enumerate(source.relations())]
    known = source.columns.known
    kept = [
        _written(name)
        for name in source.names
        if name in source.carried.values() or (name in known and known[name].type not in ("date", "date_part"))
    ]
    dates = [column for event in source.events for column in _date(source, event)]
    return (
        f"select {_list([*kept, *dates] or ['null::varchar as nothing'])}\nfrom ({' union all by name '.join(parts)})"
    )


def distinct_values(source: Input, table: str) -> str:
    """Each field's values as written, with their records. Full ISO dates and identifiers are only counted."""
    counts = ["null::varchar as field, null::varchar as written, 0::bigint as records, null::bigint as last_day"]
    for name in source.interpreted:
        counts.append(f"{literal(name)}, {_written(name)}, count(*), null from {table} group by 2")
    for event in source.events:
        records = f"count({event}_text) + count({event}_date)"
        counts.append(f"'{event}_date', {event}_text, {records}, max(day({event}_date)) from {table} group by 2")
    for name, declared in source.columns.known.items():
        if declared.type == "identifier" and name in source.names:
            counts.append(f"'{name}', null, count({_written(name)}), null from {table}")
    return "\nunion all\n".join(f"select {count}" for count in counts)


def understood(source: Input, table: str, values: str, wanted: list[str] | None) -> str:
    """The staged rows with the meanings of the wanted fields, or of all, which are null if the input lacks them.

    A coded field gives its meaning, <field>_id for that meaning, <field>_text and <field>_number. A date gives the
    first and last day that it can mean as <event>_earliest and <event>_latest, and has_<event>_date. With all fields
    come the carried columns, as "own:<name>".
    """
    known = source.columns.known
    columns, joins = ["staged.rowid + 1 as record_id"], {}

    def reading(name: str, staged_column: str, part: str) -> str:
        alias = identifier(f"read:{name}")
        meaning = f"try_cast(meaning as {_meaning_type(known.get(name, OWN))})"  # it may run before the `where`
        rows = (
            f"select * replace ({meaning} as meaning) from {values} "
            f"where input = '{source.name}' and field = {literal(name)} and written is not null"
        )
        joins[name] = f"left join ({rows}) as {alias} on staged.{staged_column} = {alias}.written"
        return f"{alias}.{part}"

    def of(name: str, part: str, sql_type: str = "varchar") -> str:
        if name in source.interpreted:
            return reading(name, _written(name), part)
        return f"staged.{_written(name)}" if name in source.names else f"null::{sql_type}"

    for name in wanted or known:
        event = name.removesuffix("_date")
        if name == "patient_id" and name not in source.names:
            columns.append("(staged.rowid + 1)::varchar as patient_id")
        elif known[name].type in ("identifier", "group"):
            columns.append(f"{of(name, 'text')} as {name}")
        elif known[name].type == "date" and event in source.events:
            for end in ("earliest", "latest"):
                columns.append(f"coalesce(staged.{name}, {reading(name, f'{event}_text', end)}) as {event}_{end}")
            columns.append(f"staged.{name} is not null or staged.{event}_text is not null as has_{name}")
        elif known[name].type == "date":
            columns.append(f"null::date as {event}_earliest, null::date as {event}_latest, false as has_{name}")
        elif known[name].type != "date_part":
            columns.append(f"{of(name, 'meaning', _meaning_type(known[name]))} as {name}")
            columns.append(f"{of(name, 'meaning_id', 'integer')} as {name}_id, {of(name, 'text')} as {name}_text")
            columns.append(f"{of(name, 'number', 'double')} as {name}_number")
    if not wanted:
        columns += [f"{of(name, 'text')} as {identifier(f'own:{alias}')}" for alias, name in source.carried.items()]
    return "\n".join([f"select {_list(columns)}", f"from {table} as staged", *joins.values()])


STEPS: dict[str, Callable[..., str]] = {step.__name__: step for step in (staged, distinct_values, understood)}


def _part(source: Input, number: int, relation: str) -> str:
    """One file or table. Its columns go by their places, so that no header need be spelled in SQL."""
    part = source.parts[number]
    cells = ", ".join(f"c{place}" for place in range(len(part.table.header)))
    texts = [f"{_text(source, part, name)} as {_written(name)}" for name in part.places]
    columns = [f"{_cell(source, part, name, number)} as {_written(name)}" for name in part.places]
    filled = ", ".join(f"nullif({_trimmed(part, f'c{place}::varchar')}, '')" for place in part.places.values())
    rows = f"from {relation} as cells({cells})\nwhere coalesce({filled}) is not null"  # an empty row is no record
    return f"\nselect {_list(columns)}\nfrom (\nselect {_list(texts)}\n{rows}\n)\n"


def _text(source: Input, part: Part, name: str) -> str:
    """A cell as text. Python trims the values that it reads, which is quicker."""
    place = part.places[name]
    cell = f"c{place}::varchar"
    if isinstance(part.table, WarehouseTable) and place in part.table.zoned:
        cell = f"timezone('UTC', c{place})::varchar"
    elif place in part.table.numbers:  # a stored 7.0 is written 7
        cell = rf"nullif(regexp_replace({cell}, '\.0+$', ''), 'nan')"
    elif part.table.decimal_commas and _type(source, name) != "identifier":  # and 1,5 among semicolons is 1.5
        pointed = rf"regexp_replace({cell}, '^\s*(-?\d+),(\d+([eE][-+]?\d+)?)\s*$', '\1.\2')"
        cell = f"if(contains({cell}, ','), {pointed}, {cell})"
    return cell if name in source.interpreted and _type(source, name) != "date_part" else _trimmed(part, cell)


def _cell(source: Input, part: Part, name: str, number: int) -> str:
    text = _written(name)
    if _type(source, name) in ("identifier", "date", "date_part"):  # too many values to be translated in Python
        codes = source.columns.source.codes.get(name, {})
        cases = [f"when lower({text}) = {literal(code.strip().lower())} then {_or_null(codes[code])}" for code in codes]
        is_blank = f"strlen({text}) <= 4 and {text} in ({', '.join(map(literal, BLANKS))})"
        return f"case {' '.join(cases)} when {is_blank} then null else {text} end"
    if source.labels(name, part):
        return f"{text} || chr({ord(PART_MARK)}) || {number}"
    return text if name in source.interpreted else f"nullif({text}, '')"


def _type(source: Input, name: str) -> str:
    return source.columns.known.get(name, OWN).type


def _meaning_type(declared: Field) -> str:
    """A field of words has no other meanings, and an enum is much quicker to compare than text."""
    return f"enum({', '.join(map(literal, sorted(declared.words)))})" if declared.type == "words" else "varchar"


def _date(source: Input, event: str) -> list[str]:
    """Separate columns are joined as year|month|day."""
    text, year, month, day = (
        _written(name) if name in source.names else "null::varchar"
        for name in (f"{event}_{part}" for part in ("date", "year", "month", "day"))
    )
    iso_date = (
        f"case when {text} not between '1850' and '2100' then null "
        f"when strlen({text}) = 10 and {text} like '____-%' then try_cast({text} as date) "
        f"when {text} like '____-__-_____:__%' then try_cast(({text})[:10] as date) end"
    )
    without_time = rf"if(contains({text}, ':'), regexp_replace({text}, '[ T]\d\d?:\d\d.*', ''), {text})"
    joined = f"{year} || concat('|', {month}, '|', {day})"
    return [
        f"{iso_date} as {event}_date",
        f"case when {text} is null then {joined} when {event}_date is null then {without_time} end as {event}_text",
    ]


def _written(name: str) -> str:
    return identifier(f"written:{name}")


def _trimmed(part: Part, text: str) -> str:
    return f"trim({text})" if part.table.may_be_padded() else text


def _or_null(text: str | None) -> str:
    return literal(text) if text else "null"


def _list(columns: list[str]) -> str:
    return ",\n    ".join(columns)

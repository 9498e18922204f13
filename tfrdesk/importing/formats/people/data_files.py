"""The rows of a Stata, SPSS or Parquet file."""

import contextlib
import re
import warnings
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyreadstat
from pyarrow import parquet

from tfrdesk.core.errors import InputError, require
from tfrdesk.core.progress import Progress, Report
from tfrdesk.importing.choices import Doubt
from tfrdesk.importing.formats import long_table
from tfrdesk.importing.formats.containers import Member
from tfrdesk.importing.formats.people.rows import (
    MOST_PEOPLE,
    ROWS_TO_SAMPLE,
    Chunk,
    Rows,
    Variable,
    coded,
    text_of,
)
from tfrdesk.importing.grids import limits
from tfrdesk.importing.grids.grid import Grid

_CELLS_AT_A_TIME = 4_000_000
_CELLS_TO_SAMPLE = 500_000
_SERIAL_NAME = re.compile(r"[A-Za-z]{1,3}\d+")
_ENCODING_FLAG = "--encoding NAME, such as cp1252"


def rows_of(member: Member, format_name: str, encoding: str | None, report: Report) -> Rows:
    if format_name == "Parquet":
        return _ParquetRows(member, report)
    return _PackageRows(member, report, format_name, encoding)


class _TypedRows:
    def __init__(self, member: Member, report: Report, format_name: str) -> None:
        self._member, self._report, self._format = member, report, format_name
        self.name, self.guesses = member.name, dict[str, str]()
        with self._opened() as stream:
            self._length, self.variables = self._describe(stream)
        require(bool(self.variables), "The file has no columns of numbers or text.")
        limits.check(self._length, MOST_PEOPLE, "rows")

    def chunks(self, variables: Sequence[Variable], with_care: bool) -> Iterator[Chunk]:
        names, done = list(dict.fromkeys(each.name for each in variables)), 0
        with self._opened() as stream:
            for arrays in self._read(stream, names, max(_CELLS_AT_A_TIME // len(names), 1)):
                done += len(arrays[names[0]])
                self._report(Progress("Reading the file", done / max(self._length, done, 1)))
                yield [arrays[each.name] for each in variables]

    def as_grid(self) -> Grid:
        return self._whole

    @cached_property
    def _whole(self) -> Grid:
        long_table.check_size(self._length, len(self.variables))
        chunks = list(self.chunks(self.variables, True))
        require(bool(chunks), "The file is empty.")
        columns = []
        for place, each in enumerate(self.variables):
            parts = [coded(chunk[place]) for chunk in chunks]
            starts = np.cumsum([0, *(len(texts) for _, texts in parts)])
            codes = np.concatenate(
                [x + start for (x, _), start in zip(parts, starts, strict=False)]
            )
            levels = [each.meanings.get(text, text) for _, texts in parts for text in texts]
            heading = each.label if each.label and _SERIAL_NAME.fullmatch(each.name) else each.name
            columns.append(long_table.Column(heading, levels, codes, each.is_typed))
        return long_table.long_grid(self.name, [], columns)

    @contextlib.contextmanager
    def _opened(self) -> Iterator[IO[bytes]]:
        damage = (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, pa.ArrowException)
        with self._member.open_to_seek() as stream, warnings.catch_warnings(action="ignore"):
            try:
                yield stream
            except InputError:
                raise
            except (*damage, OSError, ValueError, OverflowError, KeyError) as error:
                if self._format != "Parquet" and re.search("encod|codec|byte seq", str(error)):
                    raise Doubt(
                        "The file's text is in an unknown encoding.", _ENCODING_FLAG
                    ) from error
                reason = text_of(error)[:120]
                raise InputError(f"The {self._format} file is damaged ({reason}).") from error

    def _describe(self, stream: IO[bytes]) -> tuple[int, list[Variable]]:
        """How many rows it says that it has, and its columns."""
        raise NotImplementedError

    def _read(self, stream: IO[bytes], names: list[str], rows: int) -> Iterator[dict[str, Any]]:
        """These columns as Arrow arrays, so many rows at a time."""
        raise NotImplementedError

    def _sample(self, stream: IO[bytes], names: list[str]) -> Iterator[tuple[list[str], bool]]:
        """Each column's first cells, and whether they are numbers."""
        limits.check(len(names), limits.COLUMNS, "columns")
        rows = min(ROWS_TO_SAMPLE, _CELLS_TO_SAMPLE // max(len(names), 1))
        arrays = next(self._read(stream, names, rows), {}) if names else {}
        for array in (arrays.get(name, pa.nulls(0)) for name in names):
            codes, texts = coded(array)
            yield [texts[code] for code in codes.tolist()], not pa.types.is_string(array.type)


class _PackageRows(_TypedRows):
    """Values that the file declares to be missing come as blanks."""

    def __init__(self, member: Member, report: Report, package: str, encoding: str | None) -> None:
        self._encoding = encoding
        super().__init__(member, report, package)

    def _call(self, stream: IO[bytes], **options: Any) -> tuple[Any, Any]:
        read: Any = pyreadstat.read_sav if self._format == "SPSS" else pyreadstat.read_dta
        stream.seek(0)
        options |= {"output_format": "dict", "disable_datetime_conversion": True}
        return read(stream, encoding=self._encoding, **options)  # type: ignore[no-any-return]

    def _describe(self, stream: IO[bytes]) -> tuple[int, list[Variable]]:
        _, about = self._call(stream, metadataonly=True)
        length, names = about.number_rows or 0, about.column_names
        require(all(names), f"The {self._format} file is damaged: a column has no name.")
        variables = []
        for place, (sample, is_typed) in enumerate(self._sample(stream, names)):
            labels = about.variable_value_labels.get(names[place], {})
            meanings = {text_of(value): text_of(label) for value, label in labels.items()}
            label = text_of(about.column_labels[place])
            variables.append(Variable(place, names[place], sample, label, meanings, is_typed))
        return length, variables

    def _read(self, stream: IO[bytes], names: list[str], rows: int) -> Iterator[dict[str, Any]]:
        for start in count(0, rows):
            columns, _ = self._call(stream, usecols=names, row_offset=start, row_limit=rows)
            if length := len(columns[names[0]]):
                yield {name: pa.array(columns.pop(name), from_pandas=True) for name in names}
            if length < rows:
                return


class _ParquetRows(_TypedRows):
    def __init__(self, member: Member, report: Report) -> None:
        super().__init__(member, report, "Parquet")

    def _describe(self, stream: IO[bytes]) -> tuple[int, list[Variable]]:
        file = parquet.ParquetFile(stream)
        groups = map(file.metadata.row_group, range(file.metadata.num_row_groups))
        largest = max((group.total_byte_size for group in groups), default=0)
        limits.check(largest, limits.BYTES, "bytes once unpacked")
        names = [
            each.name
            for each in file.schema_arrow
            if not (pa.types.is_nested(each.type) or each.name.startswith("__index_level"))
        ]
        columns = enumerate(zip(names, self._sample(stream, names), strict=True))
        return file.metadata.num_rows, [
            Variable(place, name, sample, is_typed=is_typed)
            for place, (name, (sample, is_typed)) in columns
        ]

    def _read(self, stream: IO[bytes], names: list[str], rows: int) -> Iterator[dict[str, Any]]:
        file = parquet.ParquetFile(stream, pre_buffer=False)
        for batch in file.iter_batches(rows, columns=names, use_threads=False):
            yield {name: _plain(batch[name]) for name in names}


def _plain(array: Any) -> Any:
    """As numbers, or else as text."""
    if pa.types.is_dictionary(array.type):
        array = array.dictionary_decode()
    if pa.types.is_float32(array.type) or pa.types.is_decimal(array.type):
        return array.cast("string").cast("float64")  # By way of text, 0.1 stays 0.1.
    is_number = pa.types.is_integer(array.type) or pa.types.is_float64(array.type)
    is_binary = pa.types.is_binary(array.type)  # Such as the shape of an area.
    return (
        array
        if is_number
        else pa.nulls(len(array), "string")
        if is_binary
        else array.cast("string")
    )

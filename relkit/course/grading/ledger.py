"""A term's records. A download adds to them, and takes away only what it replaces."""

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from itertools import count

from relkit.course.grading.folder import MarksFolder
from relkit.course.grading.records import Answer, Item, Record, participant
from relkit.course.grading.solution import digest
from relkit.course.grading.submission import Submission
from relkit.errors import InputError
from relkit.practice.student import identity

FILE = ".relkit-term.json"


@dataclass
class Ledger:
    records: list[Record] = field(default_factory=list)
    papers: dict[str, list[Item]] = field(default_factory=dict)
    #: Each student's ID and name, by identity.
    roster: dict[str, tuple[str, str]] = field(default_factory=dict)
    #: Moodle's worksheets as they came, by the name that the filled one is given.
    worksheets: dict[str, list[list[str]]] = field(default_factory=dict)
    runs: int = 0

    def save(self, folder: MarksFolder) -> None:
        folder.replace(FILE, json.dumps(asdict(self)).encode())
        folder.save_index()

    def add_paper(self, items: list[Item]) -> str:
        name = digest(json.dumps(items))
        self.papers[name] = items
        return name

    def new_record(self, file: str, work: str) -> Record:
        """The key is made from the file, so that it is the same in a marks folder made afresh."""
        taken = {record.key for record in self.records}
        keys = ("f" + digest(_place(file), work, str(number))[:7] for number in count())
        self.records.append(Record(next(key for key in keys if key not in taken), [file]))
        return self.records[-1]

    def receive(
        self, submissions: list[Submission], source: str, left_out: set[str]
    ) -> list[tuple[Record, Submission]]:
        """Give each file its record, new or old. A version that was since replaced gets none.

        New work never takes over a record whose key is in `left_out`, or it would not count.
        """
        self.runs += 1
        absent, waiting = list(self.records), list(submissions)
        paired: list[tuple[Record, Submission]] = []

        def pair_off(same: Callable[[Record, Submission], bool]) -> None:
            for file in list(waiting):
                if record := next((each for each in absent if same(each, file)), None):
                    paired.append((record, file))
                    absent.remove(record)
                    waiting.remove(file)

        pair_off(lambda old, new: old.work == new.work and new.file in old.files)
        pair_off(lambda old, new: old.work == new.work and _same_place(old, new))
        pair_off(lambda old, new: old.source == source and _renamed(old, new))
        waiting = [new for new in waiting if not any(_outdates(r, new, source) for r in absent)]
        pair_off(lambda old, new: old.key not in left_out and _replaces(old, new))
        pair_off(_marked_by_first_release)
        paired += [(self.new_record(new.file, new.work), new) for new in waiting]
        for record in absent:
            if record.key not in left_out and any(
                _withdrawn(record, kept, source) for kept, _ in paired
            ):
                self.records.remove(record)
        for record, new in paired:
            if record.work not in ("", new.work):
                record.replaced.append(record.work)
            if new.file != record.file:
                record.files.append(new.file)
            record.source, record.runs = source, [*record.runs, self.runs]
        return paired


def read_ledger(folder: MarksFolder) -> Ledger:
    try:
        stored = json.loads((folder.path / FILE).read_bytes())
        for record in stored["records"]:
            record["answers"] = {name: Answer(**each) for name, each in record["answers"].items()}
        return Ledger(
            [Record(**record) for record in stored["records"]],
            {name: [Item(*item) for item in items] for name, items in stored["papers"].items()},
            {student: (typed, name) for student, (typed, name) in stored["roster"].items()},
            stored["worksheets"],
            stored["runs"],
        )
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        raise InputError(
            f"{folder.path / FILE} holds the term's records, and is missing or damaged. Restore it "
            "from a copy; or copy written_marks and corrections to a new --out folder, and grade "
            "all the downloads into it together.",
            f"في الملف {folder.path / FILE} سجل الفصل، وهو مفقود أو تالف. استرجع نسخة منه، "
            "أو انسخ written_marks وcorrections إلى مجلد درجات جديد وصحّح فيه التسليمات كلها معًا.",
        ) from None


def _place(file: str) -> str:
    """The path inside the download, whatever that is called. A student's own zip counts."""
    first, _, rest = file.partition("/")
    return rest if rest and first.lower().endswith(".zip") and not participant(first) else file


def _same_place(old: Record, new: Submission) -> bool:
    if participant(old.file) or participant(new.file):
        return participant(old.file) == participant(new.file)
    shorter, longer = sorted([_place(old.file), _place(new.file)], key=len)
    # A download may have been unpacked into a folder; a bare name is too common to tell that by.
    return shorter == longer or ("/" in shorter and longer.endswith(f"/{shorter}"))


def _renamed(old: Record, new: Submission) -> bool:
    same_sender = participant(old.file) == participant(new.file)
    return bool(new.lesson) and old.work == new.work and same_sender


def _outdates(record: Record, new: Submission, source: str) -> bool:
    """An earlier download, graded again, must not undo the work that came after it."""
    return new.work in record.replaced and record.source != source and _same_place(record, new)


def _same_student(old: Record, new: Submission) -> bool:
    return identity(old.typed_id) == identity(new.student_id) != ""


def _replaces(old: Record, new: Submission) -> bool:
    if old.lesson not in ("", new.lesson) or not _same_place(old, new):
        return False
    if not old.lesson:  # an unreadable file, sent again
        return bool(new.lesson) or _place(old.file) == _place(new.file)
    same_id = identity(old.typed_id) == identity(new.student_id)
    return _same_student(old, new) or bool(participant(new.file)) or (same_id and not old.work)


def _marked_by_first_release(old: Record, new: Submission) -> bool:
    """1.0.0 kept no digest of a file, so under a new name it is known by its answers."""
    typed = [answer.text for answer in old.answers.values() if answer.text]
    sources = "\n\n".join(cell.source for cell in new.cells)
    same = old.lesson == new.lesson and identity(old.typed_id) == identity(new.student_id)
    return not old.work and same and bool(typed) and all(text in sources for text in typed)


def _withdrawn(record: Record, kept: Record, source: str) -> bool:
    """One of two notebooks that came together was taken out of the download."""
    return (
        record.source == source
        and record.lesson == kept.lesson
        and bool(set(record.runs) & set(kept.runs))
        and identity(record.typed_id) == identity(kept.typed_id) != ""
        and participant(record.file) == participant(kept.file)
    )

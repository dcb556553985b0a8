"""The `relkit` command. Each subcommand imports what it needs, so that help comes at once."""

import argparse
import io
import sys
from pathlib import Path
from typing import NoReturn

from relkit.course.terminal import words
from relkit.errors import InputError
from relkit.language import LANGUAGES
from relkit.preferences import set_language
from relkit.version import __version__


def main(argv: list[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy code page lacks some letters
    parser = _parser()
    args = parser.parse_args(argv)
    if args.command is None:
        parser.print_help()
        return 0
    try:
        if args.command != "grade":
            set_language(args.lang)
        return int(args.command_function(args))
    except InputError as error:
        print(words(error.english, error.arabic), file=sys.stderr)
        return 2
    except OSError as error:
        reason = f"{error.filename}: {error.strerror}" if error.filename else error
        advice = words(
            "Check that the folder can be written to and the disk has room, or give another.",
            "تأكد أن المجلد يقبل الكتابة وأن في القرص متسعًا، أو اختر مجلدًا آخر.",
        )
        print(reason, advice, sep="\n", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(words("Stopped.", "توقّف التنفيذ."), file=sys.stderr)
        return 130
    finally:
        set_language(None)


def _say(english: str, arabic: str) -> None:
    print(words(english, arabic), flush=True)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        advice = words(
            f"For the choices, run: {self.prog} --help",
            f"الأمر غير صحيح. لعرض الخيارات شغِّل: {self.prog} --help",
        )
        super().error(f"{message}\n{advice}")


def _parser() -> argparse.ArgumentParser:
    from relkit.course.grading import command as grading

    layout = argparse.RawTextHelpFormatter  # keeps each language on its own line
    about = words("A Jupyter course on estimating reliability.", "مقرر تفاعلي في تقدير المعولية.")
    parser = _Parser(prog="relkit", description=about, formatter_class=layout)
    parser.add_argument("--version", action="version", version=f"relkit {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    def command(name: str, english: str, arabic: str) -> argparse.ArgumentParser:
        purpose = words(english, arabic)
        return commands.add_parser(name, help=purpose, description=purpose, formatter_class=layout)

    start = command(
        "start",
        "copy the course to your folder and open it in JupyterLab",
        "انسخ المقرر إلى مجلدك وافتحه في JupyterLab",
    )
    start.set_defaults(command_function=_start)
    start.add_argument(
        "folder",
        metavar="FOLDER",
        nargs="?",
        type=Path,
        default=Path("~/relkit-course"),
        help=words("your folder (default: ~/relkit-course)", "مجلدك (الافتراضي: ~/relkit-course)"),
    )
    start.add_argument(
        "--lang",
        choices=LANGUAGES,
        help=words(
            "the language (default: the folder's, or both)",
            "اللغة (الافتراضي: لغة المجلد، وإلا فاللغتان)",
        ),
    )
    start.add_argument(
        "--solutions",
        action="store_true",
        help=words("copy the worked solutions too", "انسخ حلول التمارين أيضًا"),
    )
    start.add_argument(
        "--no-launch",
        action="store_true",
        help=words("copy only; do not open JupyterLab", "انسخ فقط، ولا تفتح JupyterLab"),
    )

    grade = command("grade", "mark a class's exercise notebooks", "صحِّح دفاتر تمارين الطلبة")
    grade.set_defaults(command_function=grading.run)
    grading.add_arguments(grade)

    export = command(
        "export",
        "write the lessons as web pages that need no connection",
        "احفظ الدروس صفحاتِ ويب تُقرأ دون اتصال",
    )
    export.set_defaults(command_function=_export)
    export.add_argument(
        "folder", metavar="FOLDER", type=Path, help=words("where the pages go", "مجلد الصفحات")
    )
    export.add_argument(
        "--lang",
        choices=LANGUAGES,
        help=words("the language (default: both)", "اللغة (الافتراضي: اللغتان)"),
    )
    return parser


def _start(args: argparse.Namespace) -> int:
    from relkit.course import launch, working_copy
    from relkit.course.notebook import editions

    folder = args.folder.expanduser().resolve()
    copied = working_copy.copy_course(editions.course_root(), folder, args.lang, args.solutions)
    set_language(copied.language)
    added, updated = len(copied.added), len(copied.updated)
    _say(f"Your course is in {folder}", f"مقررك في المجلد {folder}")
    _say(
        f"Files added: {added}. Updated: {updated}.",
        f"الملفات المضافة: {added}. المحدَّثة: {updated}.",
    )
    for names, english, arabic in [
        (copied.other_version, "A newer version", "الإصدار الأحدث"),
        (copied.other_language, "The language that you chose", "إصدار اللغة التي اخترتها"),
    ]:
        if names:
            _say(
                f"{english} was held back for these files, because you changed or ran them:",
                f"لم يُنسخ {arabic} من هذه الملفات، لأنك عدّلتها أو شغّلتها:",
            )
            print(*(f"  {name}" for name in names), sep="\n")
            _say(
                "To get it, rename or move your copy, then run this command again.",
                "للحصول عليه غيِّر اسم نسختك أو انقلها، ثم أعد تشغيل هذا الأمر.",
            )
    if args.no_launch:
        return 0
    _say(
        "Opening JupyterLab. Keep this window open; to stop, press Ctrl+C twice.",
        "يُفتح JupyterLab الآن. أبقِ هذه النافذة مفتوحة، وللإيقاف اضغط Ctrl+C مرتين.",
    )
    return launch.launch(folder)


def _export(args: argparse.Namespace) -> int:
    from relkit.course.notebook.editions import course_root
    from relkit.course.pages.export import export

    index = export(course_root(), args.folder.expanduser().resolve(), args.lang or "both")
    _say(
        f"Copy the folder to a phone, or open {index}",
        f"انسخ المجلد إلى هاتفك، أو افتح {index}",
    )
    return 0

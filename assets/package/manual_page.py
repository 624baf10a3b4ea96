"""Prints the manual page, made from the program's own help so that the two cannot differ.

    manual_page.py PROGRAM
"""
import subprocess
import sys

ENDING = """\
.SH EXIT STATUS
0 if done; 1 if the comparison or the design falls short; 2 for bad input or usage; 130 if interrupted.
.SH ENVIRONMENT
.TP
.B SHARKFIN_DATA
The folder of the bundled examples, sketches and themes, if it is not ../share/sharkfin from the program.
.TP
.B XDG_CACHE_HOME
The compiled Arduino core is kept in its folder sharkfin, which may be removed at any time.
.SH SEE ALSO
The manual, in share/doc/sharkfin.
"""


def ask(*words: str) -> str:
    return subprocess.run([sys.argv[1], *words], capture_output=True, encoding="utf-8", check=True).stdout


def escaped(text: str) -> str:
    text = text.strip().replace("\\", r"\e").replace("-", r"\-")
    return r"\&" + "".join(c if c.isascii() else rf"\[u{ord(c):04X}]" for c in text)


def section(text: str, heading: str) -> list[str]:
    return text.split(f"\n{heading}:\n")[1].split("\n\n")[0].splitlines()


def describe(command: str, options: dict[str, str]) -> None:
    text = ask(command, "--help")
    usage, *paragraphs = text.split("\n\nOptions:")[0].split("\n\n")
    print(".SS", escaped(usage.removeprefix("Usage:")))
    for paragraph in paragraphs:
        print(".PP", *map(escaped, paragraph.splitlines()), sep="\n")
    own = {line[:23].strip(): line[23:] for line in section(text, "Options")}
    options.update(own)
    names = (word for option in own for word in option.split() if word.startswith("--"))
    print(".PP", ".na", "Options: " + escaped(", ".join(names)), ".ad", sep="\n")
    print(".PP", ".RS", ".nf", *map(escaped, section(text, "Examples")), ".fi", ".RE", sep="\n")


def main() -> None:
    overview = ask("--help")
    options: dict[str, str] = {}
    print(f'.TH SHARKFIN 1 "" "{ask("--version").strip()}" "User Commands"\n.nh')
    print(".SH NAME\nsharkfin \\- simulate PWM through an RC filter, and show it on a scope")
    print(".SH SYNOPSIS\n.B sharkfin\n[COMMAND] [FILE] [OPTIONS]\n.SH COMMANDS")
    for line in section(overview, "Commands"):
        describe(line.split()[0], options)
    print(".SH OPTIONS")
    for option, meaning in options.items():
        print(".TP", ".B " + escaped(option), escaped(meaning), sep="\n")
    print(ENDING, end="")


main()

"""LaTeX: a macro for each headline number, a file for each table, and a paper that uses them."""

from collections.abc import Iterator, Mapping, Sequence

from heatcost.reporting.document import (
    Block,
    Chapter,
    Equation,
    Figure,
    Number,
    Paragraph,
    Table,
    numbers_of,
    tables_of,
)
from heatcost.reporting.tex_text import macro_names, tex

# A float cannot break across pages, so a table with more lines of print is a longtable.
MOST_LINES_IN_A_FLOAT = 44
# What a text width of 160 mm holds in the tables' type.
CHARACTERS_PER_LINE = 110
GENERATED = "% Written by heatcost. Each run replaces this file."
PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage[margin=25mm]{geometry}
\usepackage{amsmath,array,booktabs,graphicx,longtable,textcomp}
\setlength{\LTcapwidth}{\textwidth}
\setlength{\emergencystretch}{3em}
% The same inputs give the same PDF.
\ifdefined\pdfinfoomitdate\pdfinfoomitdate=1 \pdftrailerid{}\pdfsuppressptexinfo=-1 \fi
\input{numbers}"""


def latex_files(title: str, chapters: Sequence[Chapter], figures_folder: str) -> dict[str, str]:
    """The text of each file, by its path. `figures_folder` is as seen from the paper."""
    numbers = numbers_of(chapters)
    equations = {
        f"{block.name} equation": block
        for chapter in chapters
        for block in chapter.blocks
        if isinstance(block, Equation)
    }
    macros = macro_names([*numbers, *equations])
    files = {
        "numbers.tex": [
            *(_definition(macros[name], numbers[name]) for name in sorted(numbers)),
            *(_formula(macros[name], equations[name]) for name in sorted(equations)),
        ],
        "paper.tex": list(_paper(title, chapters, macros, figures_folder)),
        **{f"tables/{name}.tex": _table(table) for name, table in tables_of(chapters).items()},
    }
    return {path: "\n".join([GENERATED, *lines, ""]) for path, lines in files.items()}


def _definition(macro: str, number: Number) -> str:
    digits = tex(number.text).replace(",", "{,}")  # Without braces, maths adds a space there.
    meaning = tex(number.name + (f", in {number.unit}" if number.unit else ""))
    return f"\\newcommand{{\\{macro}}}{{{digits}}} % {meaning}"


def _formula(macro: str, equation: Equation) -> str:
    terms = " ".join(map(_term, equation.terms)).replace(r"} \text{", r"}\ \text{")
    return f"\\newcommand{{\\{macro}}}{{\\ensuremath{{{terms}}}}}"


def _table(table: Table) -> list[str]:
    widths = table.widths(CHARACTERS_PER_LINE)
    columns = "".join(
        f">{{\\{'raggedleft' if numeric else 'raggedright'}\\arraybackslash}}"
        f"p{{\\dimexpr{width / CHARACTERS_PER_LINE - 0.0005:.3f}\\linewidth-2\\tabcolsep}}"
        for width, numeric in zip(widths, table.numeric, strict=True)
    )
    texts = table.texts
    head = [r"\toprule", _row([column.heading for column in table.columns]), r"\midrule"]
    caption = f"\\caption{{{tex(table.caption)}}}\\label{{tab:{table.name}}}"
    setting = r"\footnotesize\setlength{\tabcolsep}{3pt}"
    lines = sum(
        1 + int(max(len(cell) / width for cell, width in zip(row, widths, strict=True)))
        for row in texts
    )
    if lines > MOST_LINES_IN_A_FLOAT:
        return [
            *(f"{{{setting}", f"\\begin{{longtable}}{{{columns}}}", caption + r"\\"),
            *(*head, r"\endfirsthead", *head, r"\endhead", r"\bottomrule", r"\endfoot"),
            *(*map(_row, texts), r"\end{longtable}}"),
        ]
    return [
        *(r"\begin{table}[!htbp]", r"\centering", caption + r"\smallskip", setting),
        *(f"\\begin{{tabular}}{{{columns}}}", *head, *map(_row, texts), r"\bottomrule"),
        *(r"\end{tabular}", r"\end{table}"),
    ]


def _row(cells: Sequence[str]) -> str:
    # An id is one long word, which may break after an underscore.
    return " & ".join(tex(cell).replace(r"\_", r"\_\allowbreak{}") for cell in cells) + r" \\"


def _paper(
    title: str, chapters: Sequence[Chapter], macros: Mapping[str, str], figures_folder: str
) -> Iterator[str]:
    yield "% Copy it to start a paper of your own. Its numbers, equations and tables stay current."
    yield PREAMBLE
    yield f"\\graphicspath{{{{{figures_folder}/}}}}"
    yield f"\\title{{{tex(title)}}}\n\\author{{}}\n\\date{{}}\n\n\\begin{{document}}\n\\maketitle"
    for chapter in chapters:
        shown = [one for one in chapter.blocks if getattr(one, "name", "") in chapter.highlights]
        if chapter.findings or shown:
            yield f"\n\\section{{{tex(chapter.topic or chapter.title)}}}"
            yield from (f"\n{_block(block, macros)}" for block in [*chapter.findings, *shown])
    yield "\n\\end{document}"


def _block(block: Block, macros: Mapping[str, str]) -> str:
    if isinstance(block, Paragraph):
        return "".join(
            tex(part)
            if isinstance(part, str)
            else f"\\{macros[part.name]}{{}}" + (f"~{tex(part.unit)}" if part.unit else "")
            for part in block.parts
        )
    if isinstance(block, Table):
        return f"\\input{{tables/{block.name}}}"
    if isinstance(block, Equation):
        macro = macros[f"{block.name} equation"]
        return f"{tex(block.subject)}:\n\\begin{{equation}}\n\\{macro}\n\\end{{equation}}"
    assert isinstance(block, Figure)
    return "\n".join(
        [
            r"\begin{figure}[!htbp]\centering",
            r"\sbox0{\includegraphics{" + block.name + r".pdf}}",
            r"\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi",
            f"\\caption{{{tex(block.caption)}}}\\label{{fig:{block.name}}}",
            r"\end{figure}",
        ]
    )


def _term(term: str) -> str:
    if term in Equation.VARIABLES:
        return f"\\mathit{{{term}}}"
    return tex(term) if term in {*Equation.OPERATORS, "(", ")"} else f"\\text{{{tex(term)}}}"

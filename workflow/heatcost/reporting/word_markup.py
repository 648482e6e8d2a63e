"""What python-docx has no call for, or a slow one, as WordprocessingML (ECMA-376, part 1)."""

from collections.abc import Sequence
from html import escape

from heatcost.reporting.document import Equation, Table, printable

# In twentieths of a point: A4, less margins of 25 mm.
TEXT_WIDTH = 9070
# What that width holds in the tables' type.
CHARACTERS_PER_LINE = 104
ROWS_KEPT_TOGETHER = 16
HEADING_NUMBERS = 90


def run(text: str) -> str:
    return f'<w:r><w:t xml:space="preserve">{escape(printable(text), quote=False)}</w:t></w:r>'


def paragraph(content: str, style: str = "Normal", properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def field_start(code: str) -> str:
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {code} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'
TAB = "<w:r><w:tab/></w:r>"


def counter(kind: str, number: int) -> str:
    """A number that Word keeps in order, and offers for cross-references."""
    return field_start(f"SEQ {kind} \\* ARABIC") + run(str(number)) + FIELD_END


def bookmarked(content: str, number: int) -> str:
    return (
        f'<w:bookmarkStart w:id="{number}" w:name="_Toc{number}"/>{content}'
        f'<w:bookmarkEnd w:id="{number}"/>'
    )


def link(content: str, bookmark: int) -> str:
    return f'<w:hyperlink w:anchor="_Toc{bookmark}">{content}</w:hyperlink>'


def equation(one: Equation, number: int) -> str:
    """In Word's own equation format, centred, with its number at the margin."""
    runs, after_word = [], False
    for term in one.terms:
        is_sign = term in {*Equation.OPERATORS, "(", ")"}
        # Words are plain text: LibreOffice would take `size` for a command.
        kind = "" if is_sign else "<m:rPr><m:nor/></m:rPr>"
        font = '<w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/>'
        font += "<w:i/>" if term in Equation.VARIABLES else ""
        text = ("\u00a0" if after_word and not is_sign else "") + escape(printable(term))
        runs.append(f"<m:r>{kind}<w:rPr>{font}</w:rPr><m:t>{text}</m:t></m:r>")
        after_word = not is_sign
    label = run("(") + counter("Equation", number) + run(")")
    return paragraph(f"{TAB}<m:oMath>{''.join(runs)}</m:oMath>{TAB}{label}", "Equation")


def table(one: Table) -> str:
    """Ruled above and below, with a heading row that repeats on each page."""
    shares = one.widths(CHARACTERS_PER_LINE)
    widths = [int(TEXT_WIDTH * share / CHARACTERS_PER_LINE) for share in shares]
    numeric, texts = one.numeric, one.texts

    def rule(side: str, eighths: int) -> str:
        return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="0" w:color="000000"/>'

    def row(cells: Sequence[str], *, heading: bool = False, keep: bool = True) -> str:
        style = "TableHeading" if heading else "TableText"
        border = f"<w:tcBorders>{rule('bottom', 4)}</w:tcBorders>" if heading else ""
        content = "".join(
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{border}</w:tcPr>'
            + paragraph(
                run(text),
                style,
                ("<w:keepNext/>" if keep else "") + ('<w:jc w:val="right"/>' if right else ""),
            )
            + "</w:tc>"
            for text, width, right in zip(cells, widths, numeric, strict=True)
        )
        return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * heading}</w:trPr>{content}</w:tr>"

    is_short = len(texts) <= ROWS_KEPT_TOGETHER
    return "".join(
        [
            f'<w:tbl><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:jc w:val="center"/>',
            f"<w:tblBorders>{rule('top', 8)}{rule('bottom', 8)}</w:tblBorders>",
            '<w:tblLayout w:type="fixed"/><w:tblCellMar><w:left w:w="60" w:type="dxa"/>',
            '<w:right w:w="60" w:type="dxa"/></w:tblCellMar></w:tblPr><w:tblGrid>',
            *(f'<w:gridCol w:w="{width}"/>' for width in widths),
            "</w:tblGrid>",
            row([column.heading for column in one.columns], heading=True),
            *(row(cells, keep=is_short and at < len(texts)) for at, cells in enumerate(texts, 1)),
            "</w:tbl>",
        ]
    )


def heading_numbers() -> str:
    """The list that numbers the headings 1, 1.1 and 1.1.1."""
    levels = "".join(
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="decimal"/>'
        f'<w:pStyle w:val="Heading{level + 1}"/><w:lvlText w:val="{pattern}"/>'
        '<w:pPr><w:ind w:left="720" w:hanging="720"/></w:pPr></w:lvl>'
        for level, pattern in enumerate(["%1", "%1.%2", "%1.%2.%3"])
    )
    return (
        f'<w:abstractNum w:abstractNumId="{HEADING_NUMBERS}">'
        f'<w:multiLevelType w:val="multilevel"/>{levels}</w:abstractNum>'
    )

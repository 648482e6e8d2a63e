"""The deliverable as a Word file, with styles, numbering and captions that Word can keep up."""

import io
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.image.image import Image
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.oxml.shape import CT_Inline
from docx.parts.image import ImagePart
from docx.shared import Mm, Pt, RGBColor, Twips

from heatcost.reporting import word_markup as markup
from heatcost.reporting.document import (
    Block,
    Chapter,
    Equation,
    Figure,
    Heading,
    Paragraph,
    Table,
    printable,
)
from heatcost.reporting.office import timeless

INK = RGBColor(0x00, 0x3C, 0x5F)
LEVELS_IN_CONTENTS = 2


def deliverable(title: str, subtitle: str, chapters: Sequence[Chapter], figures: Path) -> bytes:
    """The title, the contents, the findings as its summary, and then the chapters."""
    blocks: list[Block] = []
    for chapter in (chapter for chapter in chapters if chapter.blocks):
        blocks += [Heading(chapter.title, 1), *chapter.blocks]
    pages = _Pages(figures)
    pages.document.core_properties.title = printable(title)[:255]
    pages.add(markup.paragraph(markup.run(title), "Title"))
    pages.add(markup.paragraph(markup.run(subtitle), "Subtitle"))
    pages.add(markup.paragraph(markup.run("Contents"), "FrontHeading"), *_contents(blocks))
    summary = markup.run("Executive summary")
    pages.add(markup.paragraph(summary, "FrontHeading", "<w:pageBreakBefore/>"))
    for chapter in (chapter for chapter in chapters if chapter.findings):
        pages.add(markup.paragraph(markup.run(chapter.topic or chapter.title), "Topic"))
        pages.add(*(markup.paragraph(markup.run(str(one))) for one in chapter.findings))
    for place, block in enumerate(blocks):
        pages.write(block, place)
    stream = io.BytesIO()
    pages.document.save(stream)
    return timeless(stream.getvalue())


def _contents(blocks: Sequence[Block]) -> Iterator[str]:
    """Filled in, but for page numbers: only Word knows those, when the field is updated."""
    entries, numbers = [], [0] * LEVELS_IN_CONTENTS
    for place, block in enumerate(blocks):
        if isinstance(block, Heading) and block.level <= LEVELS_IN_CONTENTS:
            numbers = [*numbers[: block.level - 1], numbers[block.level - 1] + 1, 0]
            number = markup.run(".".join(map(str, numbers[: block.level])))
            entry = markup.link(number + markup.TAB + markup.run(block.text), place)
            entries.append((entry, f"toc{block.level}"))
    start = markup.field_start(f'TOC \\o "1-{LEVELS_IN_CONTENTS}" \\h')
    for at, (entry, style) in enumerate(entries, 1):
        end = markup.FIELD_END * (at == len(entries))
        yield markup.paragraph(start * (at == 1) + entry + end, style)


class _Pages:
    def __init__(self, figures: Path) -> None:
        self.document: Any = docx.Document()
        self._figures = figures
        self._counts: Counter[str] = Counter()
        _set_up_page(self.document)
        _set_up_styles(self.document)

    def add(self, *elements: str) -> Any:
        """Returns the last of them."""
        parsed = _parsed("".join(elements))
        for element in parsed:
            self.document.element.body[-1].addprevious(element)
        return parsed[-1] if parsed else None

    def write(self, block: Block, place: int) -> None:
        match block:
            case Heading(text, level):
                content = markup.bookmarked(markup.run(text), place)
                self.add(markup.paragraph(content, f"Heading{level}"))
            case Paragraph():
                self.add(markup.paragraph(markup.run(str(block))))
            case Equation():
                self.add(markup.equation(block, self._next("Equation")))
            case Table():
                caption = self._caption("Table", block.caption, "<w:keepNext/>")
                self.add(caption, markup.table(block), markup.paragraph("", "TableText"))
            case Figure():
                self._picture(block)
                self.add(self._caption("Figure", block.caption))

    def _next(self, kind: str) -> int:
        self._counts[kind] += 1
        return self._counts[kind]

    def _caption(self, kind: str, text: str, properties: str = "") -> str:
        label = markup.run(f"{kind} ") + markup.counter(kind, self._next(kind))
        return markup.paragraph(label + markup.run(f": {text}"), "Caption", properties)

    def _picture(self, figure: Figure) -> None:
        # `add_picture` would hash all earlier pictures and search the whole document each time.
        file, number = f"{figure.name}.png", self._next("picture")
        image = Image.from_file(str(self._figures / file))
        part = ImagePart.from_image(image, PackURI(f"/word/media/image{number}.png"))
        relation = self.document.part.relate_to(part, RELATIONSHIP_TYPE.IMAGE)
        size = image.scaled_dimensions(min(image.width, Twips(markup.TEXT_WIDTH)))
        inline = CT_Inline.new_pic_inline(number, relation, file, *size)
        inline.docPr.set("descr", printable(figure.caption))
        self.add(markup.paragraph("", "Figure")).add_r().add_drawing(inline)


def _parsed(elements: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w', 'm')}>{elements}</w:body>"))


def _set_up_page(document: Any) -> None:
    (section,) = document.sections
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = section.top_margin = Mm(25)
    (footer,) = section.footer.paragraphs
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    footer._p.extend(_parsed(markup.field_start("PAGE") + markup.run("1") + markup.FIELD_END))
    document.core_properties.author, document.core_properties.comments = "", "Made with heatcost"
    # The template would open in the compatibility mode of Word 2010.
    for mode in document.settings.element.xpath("//*[@w:name='compatibilityMode']"):
        mode.set(mode.tag.replace("compatSetting", "val"), "15")


def _set_up_styles(document: Any) -> None:
    styles = document.styles

    def style(name: str, size: float, before: float, after: float, *, strong: bool = False) -> Any:
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        font, layout = styles[name].font, styles[name].paragraph_format
        font.name, font.size, font.bold = "Calibri", Pt(size), strong
        font.color.rgb = INK if strong else RGBColor(0, 0, 0)
        layout.space_before, layout.space_after = Pt(before), Pt(after)
        layout.line_spacing, layout.keep_with_next = 1.05, strong
        return layout

    style("Normal", 10.5, 0, 6)
    style("Caption", 9, 6, 8)
    style("Table Text", 8, 1, 1)
    style("Table Heading", 8, 2, 2, strong=True)
    style("Front Heading", 16, 18, 8, strong=True)
    style("Topic", 11, 8, 2, strong=True)
    figure = style("Figure", 10.5, 6, 0)
    figure.alignment, figure.keep_with_next = WD_ALIGN_PARAGRAPH.CENTER, True
    stops = style("Equation", 10.5, 0, 6).tab_stops
    stops.add_tab_stop(Twips(markup.TEXT_WIDTH // 2), WD_TAB_ALIGNMENT.CENTER)
    stops.add_tab_stop(Twips(markup.TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    for level in range(1, LEVELS_IN_CONTENTS + 1):
        entry = style(f"toc {level}", 10.5, 5 if level == 1 else 0, 0)
        entry.left_indent = Mm(8 * (level - 1))
        entry.tab_stops.add_tab_stop(Mm(10 * level - 2))
        entry.tab_stops.add_tab_stop(Twips(markup.TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)

    numbering = document.part.numbering_part.element
    numbering.insert(0, *_parsed(markup.heading_numbers()))
    list_id = numbering.add_num(markup.HEADING_NUMBERS).numId
    for level, size in enumerate([16, 13, 11]):
        name = f"Heading {level + 1}"
        style(name, size, size + 2, 6, strong=True)
        member = styles[name].element.get_or_add_pPr().get_or_add_numPr()
        member.get_or_add_ilvl().val, member.get_or_add_numId().val = level, list_id

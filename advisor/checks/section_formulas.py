"""A tip's section as Excel formulas, each in the form that a handbook gives for that shape."""

from typing import NamedTuple

from advisor.model.shapes import Shape


class SectionFormulas(NamedTuple):
    perimeter: str
    area: str
    least_moment: str


SECTION_FORMULAS = {
    Shape.ROUND: SectionFormulas("PI()*tip", "PI()*tip^2/4", "PI()*tip^4/64"),
    Shape.RECTANGLE: SectionFormulas("2*(tip+width)", "tip*width", "tip*width^3/12"),
    Shape.OBLONG: SectionFormulas(
        "2*(tip-width)+PI()*width",
        "(tip-width)*width+PI()*width^2/4",
        "(tip-width)*width^3/12+PI()*width^4/64",
    ),
    Shape.ROUNDED: SectionFormulas(
        "2*(tip+width)-(8-2*PI())*radius",
        "tip*width-(4-PI())*radius^2",
        "(tip-2*radius)*width^3/12+radius*(width-2*radius)^3/6+PI()*radius^4/4"
        "+4*(width-2*radius)*radius^3/3+PI()*radius^2*(width-2*radius)^2/4",
    ),
    Shape.FLATTED: SectionFormulas(
        "2*tip*(angle+COS(angle))", "tip^2*(2*angle+SIN(2*angle))/4", "tip^4*(4*angle-SIN(4*angle))/128"
    ),
}

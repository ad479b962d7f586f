package drawing

import (
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"
)

// SVG renders the picture with attributes alone: it needs no stylesheet and no
// inline style, and is safe to put in a page. It takes the page's font.
func (p Picture) SVG() string {
	var out strings.Builder
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" class="drawing" viewBox="0 0 %s %s"`+
		` role="img" aria-label="%s" stroke-linecap="round" stroke-linejoin="round">`,
		short(p.Width), short(p.Height), html.EscapeString(p.Title))
	for _, shape := range p.Shapes {
		shape.writeSVG(&out)
	}
	for _, spot := range p.Spots {
		fmt.Fprintf(&out, `<g data-spot="%s" data-left="%s%%" data-top="%s%%"/>`,
			html.EscapeString(spot.Name), short(100*spot.At.X/p.Width), short(100*spot.At.Y/p.Height))
	}
	out.WriteString("</svg>")
	return out.String()
}

func (l Line) writeSVG(out *strings.Builder) {
	fmt.Fprintf(out, `<polyline points="%s" fill="none"%s/>`, pointList(l.Points), l.Pen.attributes())
}

func (p Polygon) writeSVG(out *strings.Builder) {
	fmt.Fprintf(out, `<polygon points="%s" fill="%s"%s/>`, pointList(p.Points), p.Fill.paint(), p.Pen.attributes())
}

func (c Circle) writeSVG(out *strings.Builder) {
	fmt.Fprintf(out, `<circle cx="%s" cy="%s" r="%s" fill="%s"%s/>`,
		short(c.Centre.X), short(c.Centre.Y), short(c.Radius), c.Fill.paint(), c.Pen.attributes())
}

func (t Text) writeSVG(out *strings.Builder) {
	weight := 500
	if t.Bold {
		weight = 700
	}
	fmt.Fprintf(out, `<text x="%s" y="%s" font-size="%s" font-weight="%d" text-anchor="%s" fill="%s">%s</text>`,
		short(t.At.X), short(t.At.Y), short(t.Size), weight, t.Align, t.Colour.paint(), html.EscapeString(t.Words))
}

func (p Pen) attributes() string {
	if p.Colour == 0 {
		return ""
	}
	stroke := fmt.Sprintf(` stroke="%s" stroke-width="%s"`, p.Colour.paint(), short(p.Width))
	if p.Dash > 0 {
		stroke += fmt.Sprintf(` stroke-dasharray="%s"`, short(p.Dash))
	}
	return stroke
}

func (c Colour) paint() string {
	if c == 0 {
		return "none"
	}
	return fmt.Sprintf("#%06x", uint32(c))
}

func pointList(points []Point) string {
	pairs := make([]string, len(points))
	for i, point := range points {
		pairs[i] = short(point.X) + "," + short(point.Y)
	}
	return strings.Join(pairs, " ")
}

func short(number float64) string { return strconv.FormatFloat(math.Round(number*10)/10, 'f', -1, 64) }

package document

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html"
	"html/template"
	"maps"
	"slices"
	"strings"

	"aligntool/internal/report/document/font"
	"aligntool/internal/report/drawing"
)

var (
	//go:embed html.tmpl
	htmlTemplate string
	//go:embed html.css
	htmlStyle string
)

// htmlPage is what html.tmpl shows.
type htmlPage struct {
	Document
	FrontScale float64
	BodyScale  float64
	Style      template.CSS
	Content    template.HTML
}

// HTML renders the document as one file that loads nothing and runs nothing. It carries what it uses of
// the built-in fonts. A character that they lack is left to the reader's fonts.
func (d Document) HTML() ([]byte, error) {
	d.Fonts = nil
	s, err := d.newSheet()
	if err != nil {
		return nil, err
	}
	var page htmlPage
	page.Document, page.FrontScale = s.fitFront(d)
	page.BodyScale = s.fitBody(page.Body)
	templates, err := d.htmlTemplates()
	if err != nil {
		return nil, err
	}

	// The content comes first, because it decides which characters the fonts need.
	var content strings.Builder
	if err := templates.ExecuteTemplate(&content, "sheet", page); err != nil {
		return nil, err
	}
	faces, err := fontFaces(html.UnescapeString(content.String()))
	if err != nil {
		return nil, err
	}
	page.Content = template.HTML(content.String())
	page.Style = template.CSS(faces + htmlStyle)

	var out bytes.Buffer
	err = templates.Execute(&out, page)
	return out.Bytes(), err
}

func (d Document) htmlTemplates() (*template.Template, error) {
	// The markup is safe, because SVG escapes its words.
	svg := func(picture drawing.Picture) template.HTML { return template.HTML(picture.SVG()) }
	return template.New("").Funcs(template.FuncMap{
		"words":   func(words string) string { return strings.Join(paragraphs(words), "\n") },
		"titles":  Table.titles,
		"place":   Table.place,
		"percent": func(t Table, c Column) float64 { return 100 * c.Share / share(t.Columns) },
		"svg":     svg,
		"badge":   func(v drawing.Verdict) template.HTML { return svg(drawing.Badge(v).Draw(drawing.Locale{})) },
		"source": func(p *Photo) template.URL {
			return template.URL("data:image/jpeg;base64," + base64.StdEncoding.EncodeToString(p.jpeg))
		},
		"watermarkSize": d.watermarkSize,
	}).Parse(htmlTemplate)
}

// fontFaces returns the CSS rules that embed the fonts of html.css, cut down to the characters of text.
func fontFaces(text string) (string, error) {
	used := map[rune]bool{}
	for _, r := range text + "0123456789 /" { // The browser adds the page numbers.
		used[r] = true
	}
	characters := slices.Collect(maps.Keys(used))
	sans, lacking, err := font.Subset(font.Sans, characters)
	if err != nil {
		return "", err
	}
	bold, _, err := font.Subset(font.SansBold, characters)
	if err != nil {
		return "", err
	}
	rules := fontFace("Certificate Sans", "normal", sans) + fontFace("Certificate Sans", "bold", bold)

	japanese, stillLacking, err := font.Subset(font.Japanese, lacking)
	if len(stillLacking) < len(lacking) {
		rules += fontFace("Certificate Japanese", "normal", japanese)
	}
	return rules, err
}

func fontFace(family, weight string, data []byte) string {
	return fmt.Sprintf("@font-face { font-family: %q; font-weight: %s; src: url(data:font/ttf;base64,%s); }\n",
		family, weight, base64.StdEncoding.EncodeToString(data))
}

// watermarkSize returns a size in points at which the watermark surely fits across the page.
func (d Document) watermarkSize() int {
	ems := 0.0
	for _, r := range d.Watermark {
		if isWide(r) {
			ems++
		} else {
			ems += 0.75
		}
	}
	return int(min(100, d.Paper.Width/ems))
}

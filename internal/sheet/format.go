package sheet

import (
	"bufio"
	"io"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"aligntool/internal/errs"
)

// Format is a kind of file that is written, named by its ending.
type Format string

// The formats.
const (
	CSV  Format = "csv"
	XLSX Format = "xlsx"
	JSON Format = "json"
)

// FormatOf goes by the ending of a file's name.
func FormatOf(name string) (Format, error) {
	switch format := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(name), "."))); format {
	case CSV, XLSX, JSON:
		return format, nil
	}
	return "", errs.Invalidf("the ending of %q names no format: use .csv, .xlsx or .json", name)
}

// MediaType is the format's Content-Type.
func (f Format) MediaType() string {
	switch f {
	case XLSX:
		return "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
	case JSON:
		return "application/json"
	default:
		return "text/csv; charset=utf-8"
	}
}

// value is a cell to write: text, unless it is a number, a day or a moment. The zero value is empty.
type value struct {
	text   string
	number *float64
	time   time.Time
	isDay  bool
}

func textValue[T ~string](text T) value { return value{text: string(text)} }

func numberValue(number float64) value { return value{number: &number} }

func dayValue(day string) value {
	date, _ := time.Parse(time.DateOnly, day)
	return value{time: date, isDay: true}
}

// heading is a column to write.
type heading struct {
	name  string
	width float64
	// text makes a spreadsheet leave what is typed there alone, such as 7.3.7 or 0012.
	text bool
}

// tableWriter takes rows below a header. Only finish makes the file whole.
type tableWriter interface {
	write(row []value) error
	finish() error
}

func newTableWriter(w io.Writer, format Format, headings []heading, decimalComma bool) (tableWriter, error) {
	if format == XLSX {
		return newXLSXWriter(w, headings)
	}
	out := &csvWriter{w: bufio.NewWriter(w), separator: ',', decimal: "."}
	if decimalComma {
		out.separator, out.decimal = ';', ","
	}
	out.w.WriteString("\ufeff") //nolint:errcheck // The error comes back at Flush. Without the mark Excel garbles Japanese.
	return out, out.write(namesOf(headings))
}

func namesOf(headings []heading) []value {
	names := make([]value, len(headings))
	for i, h := range headings {
		names[i] = textValue(h.name)
	}
	return names
}

type csvWriter struct {
	w         *bufio.Writer
	separator byte
	decimal   string
}

// formulaStart also looks behind the marks at which a spreadsheet set up for another separator starts a cell.
var formulaStart = pattern(`(^|[,;\t\r\n])([\s"]*[=@＝＠]|"*[+＋－-])|^(\s+[+＋－-])`)

func (c *csvWriter) write(row []value) error {
	var line []byte
	for i, v := range row {
		if i > 0 {
			line = append(line, c.separator)
		}
		line = append(line, c.field(v)...)
	}
	_, err := c.w.Write(append(line, '\r', '\n'))
	return err
}

func (c *csvWriter) field(v value) string {
	switch {
	case v.number != nil:
		return strings.Replace(strconv.FormatFloat(*v.number, 'f', -1, 64), ".", c.decimal, 1)
	case !v.time.IsZero() && v.isDay:
		return v.time.Format(time.DateOnly)
	case !v.time.IsZero():
		return v.time.Format(time.DateTime)
	}
	text := v.text
	if strings.ContainsAny(text, "=@+-＝＠＋－") {
		text = formulaStart().ReplaceAllString(text, "$1'$2$3")
	}
	if strings.ContainsAny(text, "\",;\t\r\n") {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

func (c *csvWriter) finish() error { return c.w.Flush() }

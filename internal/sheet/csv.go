package sheet

import (
	"errors"
	"regexp"
	"strings"
	"sync"

	"aligntool/internal/errs"
	"aligntool/internal/textfile"
)

// pattern compiles on first use, to keep the program's start quick.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

var separatorLine = pattern(`^"?(?i:sep)=([,;\t|])"?[,;\t]*\n`)

func (s *Sheet) readCSV(data []byte, options Options) (*table, error) {
	given := options.Encoding
	text, used, err := textfile.DecodeAs(data, given)
	if errors.Is(err, textfile.ErrEncoding) {
		return nil, Fault{Cause: err, Option: OptionEncoding}
	} else if err != nil {
		return nil, err
	}
	if given == "" && (used == textfile.ShiftJIS || used == textfile.Windows1252) {
		s.warn("The file was read as %s: check that names look right.", used)
	}
	separators := ",;\t|"
	if hint := separatorLine().FindStringSubmatch(text); hint != nil {
		separators, text = hint[1], text[len(hint[0]):]
	}
	var best *table
	var broken error
	for _, separator := range []byte(separators) {
		t, err := splitCSV(text, separator, headerWithin)
		t.given = options
		t.findHeader()
		if best == nil || t.header.score > best.header.score {
			best, broken = t, err
		}
	}
	if !best.header.complete {
		return best, broken
	}
	t, err := splitCSV(text, best.separator, -1)
	t.header = best.header
	t.given = options
	return t, err
}

// splitCSV reads up to most filled rows, or all if that is negative. encoding/csv
// would either refuse the inch mark in 0.002" or let a stray quote swallow rows in silence.
func splitCSV(text string, separator byte, most int) (*table, error) {
	t := &table{separator: separator, unended: !strings.HasSuffix(text, "\n")}
	for number := 1; text != "" && len(t.rows) != most; number++ {
		r := row{number: number}
		if len(t.rows) > 0 {
			r.cells = make([]cell, 0, len(t.rows[len(t.rows)-1].cells))
		}
		for more := true; more; r.fields++ {
			field, rest, ok := cutField(text, separator)
			if !ok {
				return t, Fault{Row: number, Column: columnLetter(r.fields), Cause: strayQuote()}
			}
			if strings.Contains(field, "\n") {
				r.quotedSeparators = max(r.quotedSeparators, strings.Count(field, string(separator)))
			}
			if err := r.set(r.fields, cell{text: strings.TrimSpace(field)}); err != nil {
				return t, err
			}
			more, text = rest != "" && rest[0] == separator, rest[min(1, len(rest)):]
		}
		if err := t.add(r); err != nil {
			return t, err
		}
	}
	return t, nil
}

func strayQuote() error {
	return errs.Invalidf(`a quote (") opens here and runs on over other rows: remove it or close it`)
}

// cutField returns the first field, and the rest from the separator or line end that follows it.
func cutField(text string, separator byte) (field, rest string, ok bool) {
	ends := func(rest string) bool { return rest == "" || rest[0] == separator || rest[0] == '\n' }
	if quoted, is := strings.CutPrefix(strings.TrimLeft(text, " "), `"`); is {
		end := closingQuote(quoted)
		if end < 0 {
			return "", "", false
		}
		if rest = strings.TrimLeft(quoted[end+1:], " "); ends(rest) {
			return strings.ReplaceAll(quoted[:end], `""`, `"`), rest, true
		}
		if strings.Contains(quoted[:end], "\n") {
			return "", "", false
		}
	}
	end := 0
	for !ends(text[end:]) {
		end++
	}
	return text[:end], text[end:], true
}

func closingQuote(text string) int {
	for i := 0; i < len(text); i++ {
		if text[i] == '"' {
			if i++; i == len(text) || text[i] != '"' {
				return i - 1
			}
		}
	}
	return -1
}

package textfile

import (
	"errors"
	"io"
	"os"
	"sort"
	"strings"

	"aligntool/internal/errs"

	"github.com/pelletier/go-toml/v2"
)

// MaxTOMLBytes is the largest configuration file that is read.
const MaxTOMLBytes = 1 << 20

// ReadTOML decodes the file at path as [DecodeTOML] does. The error for a
// missing file matches [os.ErrNotExist].
func ReadTOML[T any](path string, into *T) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, MaxTOMLBytes+1))
	if err != nil {
		return err
	}
	return DecodeTOML(path, data, into)
}

// DecodeTOML fills into from data in any encoding that [Decode] knows. An
// unknown key or a bad value is an error that names the file and the line.
func DecodeTOML[T any](name string, data []byte, into *T) error {
	if len(data) > MaxTOMLBytes {
		return errs.Invalidf("%s is larger than 1 MiB: split it", name)
	}
	text, err := TOMLText(data)
	if err != nil {
		return errs.Invalidf("%s: %w", name, err)
	}
	return DecodeCleanTOML(name, text, into)
}

// DecodeCleanTOML is [DecodeTOML] for text that needs no mending, such as the program's own.
func DecodeCleanTOML[T any](name, text string, into *T) error {
	err := decodeStrictly(text, into)
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		first := &unknown.Errors[0]
		line, _ := first.Position()
		return errs.Invalidf("%s:%d: unknown key %q: check its spelling", name, line, strings.Join(first.Key(), "."))
	}
	if bad, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := bad.Position()
		if shape := wantedShape(bad.Error()); !shape.IsZero() {
			return errs.Invalidf("%s:%d: this key takes %s", name, line, shape)
		}
		return errs.Invalidf("%s:%d: %s: correct this line", name, line, strings.TrimPrefix(bad.Error(), "toml: "))
	}
	if err != nil {
		return errs.Invalidf("%s:%d: %w", name, lineOfFault[T](text, err), err)
	}
	return nil
}

func decodeStrictly[T any](text string, into *T) error {
	return toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().EnableUnmarshalerInterface().Decode(into)
}

// lineOfFault finds the shortest start of text that fails the same way, since
// go-toml gives no position when a type refuses an unquoted number.
func lineOfFault[T any](text string, fault error) int {
	lines := strings.SplitAfter(text, "\n")
	return sort.Search(len(lines), func(n int) bool {
		err := decodeStrictly(strings.Join(lines[:n], ""), new(T))
		return err != nil && err.Error() == fault.Error()
	})
}

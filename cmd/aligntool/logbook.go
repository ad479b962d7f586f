package main

import (
	"context"
	"path/filepath"
	"strings"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
)

// withLogbook runs use on the data folder's logbook, if the input was sound. open is logbook.Open or logbook.OpenExisting.
func withLogbook(in *input, open func(context.Context, string) (*logbook.Logbook, error), use func(*logbook.Logbook) error) error {
	dir, err := dataDir(in.c)
	in.fail(err)
	if in.err != nil {
		return in.err
	}
	book, err := open(in.c.Context, dir)
	if err != nil {
		return err
	}
	defer book.Close() // whatever was saved is on disk already
	return use(book)
}

// withHub is withLogbook for a folder that must be a hub's already.
func withHub(in *input, use func(*logbook.Logbook) error) error {
	return withLogbook(in, logbook.OpenExisting, func(book *logbook.Logbook) error {
		if isHub, err := logbook.Get(in.c.Context, book, (*logbook.Tx).IsHub); err != nil {
			return err
		} else if !isHub {
			return errs.Invalidf("%s is not a hub's data folder: give the hub's with --data", book.Dir())
		}
		return use(book)
	})
}

func entriesText(count int64) lang.Text {
	if count == 1 {
		return lang.T("1 entry")
	}
	return lang.F("%d entries", count)
}

func momentText(t time.Time) lang.Text {
	if t.IsZero() {
		return lang.T("never")
	}
	return lang.Verbatim(t.Local().Format("2006-01-02 15:04"))
}

// outputFile reads a flag that names a file to write, which must not be one of a logbook's.
func (in *input) outputFile(flag string) string {
	return parsed(in, flag, func(path string) (string, error) {
		if path == "" || strings.HasPrefix(strings.ToLower(filepath.Base(path)), logbook.FileName) {
			return "", errs.Invalidf("%q cannot be written: give another file name", path)
		}
		return path, nil
	})
}

package main

import (
	"cmp"
	"errors"
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/logbook"
	"aligntool/internal/sync"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:        "verify",
		Usage:       "check the logbook's hash chain, and that it holds the hash on a certificate",
		ArgsUsage:   "[HASH]",
		Description: "Exits with 0 if all is as it was written, and with 1 if not, or if HASH is not there.",
		Action:      verifyLogbook,
	}
}

type verified struct {
	OK bool `json:"ok"`
	logbook.Verification
	Entry *logbook.Entry `json:"entry,omitempty"` // the one with HASH

	missing error
	names   map[string]string
}

func verifyLogbook(c *cli.Context) error {
	return withLogbook(newInput(c), logbook.OpenExisting, func(book *logbook.Logbook) error {
		v, err := logbook.Get(c.Context, book, func(tx *logbook.Tx) (verified, error) { return verifyWith(tx, c.Args().Slice()) })
		if err == nil {
			err = emit(c, v, v.print)
		}
		if err == nil && !v.OK {
			return exitFail
		}
		return err
	})
}

// verifyWith takes a hash in the groups in which it is printed.
func verifyWith(tx *logbook.Tx, hash []string) (v verified, err error) {
	if len(hash) > 0 {
		switch entry, err := tx.Find(strings.Join(hash, " ")); {
		case errors.Is(err, logbook.ErrNotFound):
			v.missing = err
		case err != nil:
			return v, err
		default:
			v.Entry = &entry
		}
	}
	if v.names, err = sync.StationNames(tx); err != nil {
		return v, err
	}
	v.Verification, err = tx.Verify()
	v.OK = v.Verification.OK() && v.missing == nil
	return v, err
}

func (v verified) print(out *printer) {
	name := func(station string) string { return cmp.Or(v.names[station], station) }
	for _, p := range v.Problems {
		out.line("Station %s, entry %d: %s.", name(p.Station), p.Seq, p.What)
	}
	if v.Verification.OK() {
		out.line("The hash chain is intact: %s.", entriesText(v.Entries))
	} else {
		out.line("The logbook is NOT as it was written. Keep it as it is, and compare it with the hub's copy or a backup.")
	}
	if e := v.Entry; e != nil {
		out.line("Hash %s is entry %d of station %s: %s for %s, by %s, %s.",
			e.Hash, e.Seq, name(e.Station), e.Kind, e.Subject, e.Author, e.Time.Format("2006-01-02 15:04 -07:00"))
	}
	if v.missing != nil {
		out.line("NOT confirmed: %s.", v.missing)
	}
}

package main

import (
	"strconv"

	"github.com/urfave/cli/v2"

	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/sync"
)

func hubStationsCommand() *cli.Command {
	return &cli.Command{Name: "stations", Usage: "list the enrolled stations and readers", Action: listStations}
}

func listStations(c *cli.Context) error {
	in := newInput(c)
	in.args()
	return withHub(in, func(book *logbook.Logbook) error {
		stations, err := logbook.Get(c.Context, book, sync.Stations)
		if err != nil {
			return err
		}
		return emit(c, stations, func(out *printer) {
			if len(stations) == 0 {
				out.line("No stations yet: add one with 'aligntool hub enroll NAME'.")
				return
			}
			rows := [][]string{{
				out.words("Name"), out.words("Login"), out.words("Last heard"), out.words("Entries"),
				out.words("remarks|Notes"),
			}}
			for _, s := range stations {
				heard, entries := out.in(momentText(s.Heard)), strconv.FormatInt(s.Entries, 10)
				if s.Reader {
					heard, entries = "", ""
				}
				rows = append(rows, []string{s.Name, s.Login, heard, entries, out.in(stationNotes(s))})
			}
			out.table(rows)
		})
	})
}

func stationNotes(s sync.Enrolment) lang.Text {
	var notes []lang.Text
	if s.Reader {
		notes = append(notes, lang.T("reader"))
	}
	if !s.Revoked.IsZero() {
		notes = append(notes, lang.T("revoked"))
	}
	if s.Unconfirmed {
		notes = append(notes, lang.T("not confirmed since the restore"))
	}
	if s.ClockWrong {
		notes = append(notes, lang.T("wrong clock"))
	}
	if s.Forked {
		notes = append(notes, lang.T("restored or copied"))
	}
	return lang.List(notes)
}

package main

import (
	"cmp"
	"strconv"

	"github.com/urfave/cli/v2"

	"aligntool/internal/logbook"
	"aligntool/internal/sync"
)

func incidentsCommand() *cli.Command {
	return &cli.Command{Name: "incidents", Usage: "list the sync messages that this hub or station refused, and what else it noticed", Action: listIncidents}
}

func listIncidents(c *cli.Context) error {
	in := newInput(c)
	in.args()
	return withLogbook(in, logbook.OpenExisting, func(book *logbook.Logbook) error {
		incidents, err := logbook.Get(c.Context, book, sync.Incidents)
		if err != nil {
			return err
		}
		return emit(c, incidents, func(out *printer) {
			if len(incidents) == 0 {
				out.line("No incidents.")
				return
			}
			rows := [][]string{{
				out.words("Last seen"), out.words("Kind"), out.words("Station"), out.words("Times"),
				out.words("Detail"),
			}}
			for _, i := range incidents {
				kind := glossed(string(i.Kind), i.Kind.Label())
				times := strconv.FormatInt(i.Count, 10)
				rows = append(rows, []string{
					out.in(momentText(i.Last)), out.in(kind), cmp.Or(i.Name, "-"), times, out.in(i.Detail),
				})
			}
			out.table(rows)
		})
	})
}

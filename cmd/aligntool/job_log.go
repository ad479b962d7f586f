package main

import (
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

func jobLogCommand() *cli.Command {
	return &cli.Command{
		Name: "log", Usage: "list a job's entries with their numbers and sources, voided ones too", ArgsUsage: "TAG",
		Flags: []cli.Flag{unitFlag()}, Action: runJobLog,
	}
}

type loggedEntry struct {
	Seq    int64       `json:"seq"`
	Time   time.Time   `json:"time"`
	By     string      `json:"by"`
	Kind   string      `json:"kind"`
	Text   string      `json:"text"`
	Source *job.Source `json:"source,omitempty"`
	Voided string      `json:"voided,omitempty"` // the reason
	Hash   string      `json:"hash"`
}

func runJobLog(c *cli.Context) error {
	in := newInput(c)
	unit := in.unit()
	return withJob(in, in.args("TAG")[0], func(j *activeJob) error {
		entries := []loggedEntry{}
		for _, r := range j.Log {
			entry := loggedEntry{
				Seq: r.Seq, Time: r.Time, By: r.By, Kind: r.Kind,
				Text: j.Describe(r, unit).EN, Source: r.Source(), Hash: r.Hash.String(),
			}
			if r.Voided != nil {
				entry.Voided = r.Voided.Reason
			}
			entries = append(entries, entry)
		}
		return emit(c, entries, func(out *printer) { printLog(out, j.Job, unit) })
	})
}

func printLog(out *printer, j *job.Job, unit units.Unit) {
	var rows [][]string
	for _, r := range j.Log {
		text := j.Describe(r, unit)
		if source := r.Source(); source != nil {
			text = arranged("%s (%s)", text, source.Label())
		}
		if r.Voided != nil {
			text = lang.F("VOID  %s", text)
		}
		rows = append(rows, []string{strconv.FormatInt(r.Seq, 10), out.in(momentText(r.Time)), r.By, out.in(text)})
	}
	out.table(rows)
}

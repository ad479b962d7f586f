package main

import (
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/logbook"
	"aligntool/internal/sync"
)

func hubEnrollCommand() *cli.Command {
	return &cli.Command{
		Name:      "enroll",
		Aliases:   []string{"enrol"},
		Usage:     "admit a station, and print its join code",
		ArgsUsage: "NAME",
		Flags:     brokerFlags("send the station to `URL` and not to the broker that the hub last ran on"),
		Action:    enrollStation,
	}
}

func enrollStation(c *cli.Context) error {
	in := newInput(c)
	name := in.args("NAME")[0]
	via := in.broker()
	return withLogbook(in, logbook.Open, func(book *logbook.Logbook) error {
		invitation, err := sync.Enroll(c.Context, book, name, via)
		if err != nil {
			return err
		}
		return emit(c, invitation, func(out *printer) {
			notes := progress(c)
			notes.line("Join code for %s, to sync through %s. Keep it private.",
				invitation.Name, strings.Join(invitation.Brokers, ", "))
			if invitation.Claimed {
				notes.line("Only the device that has joined under this name can use it. For a new device, revoke the name first.")
			}
			if !invitation.Embedded && via.User == "" {
				notes.line("An outside broker that asks for a login needs the user %s with the password %s",
					invitation.User, invitation.Password)
			}
			notes.line("On the station, run 'aligntool join CODE' with:")
			out.plain("%s", invitation.Code)
		})
	})
}

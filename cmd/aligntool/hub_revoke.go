package main

import (
	"github.com/urfave/cli/v2"

	"aligntool/internal/logbook"
	"aligntool/internal/sync"
)

func hubRevokeCommand() *cli.Command {
	return &cli.Command{Name: "revoke", Usage: "shut out a station or a reader; its entries stay", ArgsUsage: "NAME", Action: revokeLogin}
}

func revokeLogin(c *cli.Context) error {
	in := newInput(c)
	name := in.args("NAME")[0]
	return withHub(in, func(book *logbook.Logbook) error {
		revoked, err := sync.Revoke(c.Context, book, name)
		if err != nil {
			return err
		}
		return emit(c, revoked, func(out *printer) {
			out.line("%s is revoked. If the hub uses an outside broker, remove the user %s there too.",
				revoked.Name, revoked.Login)
		})
	})
}

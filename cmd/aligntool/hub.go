package main

import "github.com/urfave/cli/v2"

func hubCommand() *cli.Command {
	return &cli.Command{
		Name:  "hub",
		Usage: "gather the stations' logbooks in the office",
		Subcommands: []*cli.Command{
			hubServeCommand(), hubEnrollCommand(), hubStationsCommand(), hubRevokeCommand(), hubReaderCommand(),
			hubReceiveCommand(), hubAccountsCommand(), hubAccountCommand(), hubConfirmCommand(),
		},
	}
}

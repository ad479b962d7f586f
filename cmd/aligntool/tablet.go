package main

import (
	"strings"
	"time"

	"github.com/urfave/cli/v2"
	"rsc.io/qr"

	"aligntool/internal/errs"
	"aligntool/internal/web/station/pairing"
)

func tabletCommand() *cli.Command {
	return &cli.Command{
		Name:  "tablet",
		Usage: "pair, list and revoke the browsers that may use this station",
		Subcommands: []*cli.Command{
			{Name: "pair", Usage: "show a QR code with which one browser can pair", Action: pairTablet},
			{Name: "list", Usage: "list the paired browsers", Action: listTablets},
			{Name: "revoke", Usage: "shut a browser out, at once if the station is running", ArgsUsage: "NAME-OR-ID", Action: revokeTablet},
		},
	}
}

// tablets is the data folder's pairings, if the input was sound.
func (in *input) tablets() (pairing.Folder, error) {
	dir, err := dataDir(in.c)
	in.fail(err)
	return pairing.In(dir), in.err
}

type invitation struct {
	Code string `json:"code"`
	Link string `json:"link"`
}

func invite(folder pairing.Folder) (*invitation, error) {
	if folder.URL() == "" {
		return nil, errs.Invalidf("this data folder's station has never asked for pairing: start it with 'aligntool serve --listen 0.0.0.0:8080', or give its folder with --data")
	}
	code, err := folder.Invite(time.Now())
	return &invitation{code, pairing.Link(folder.URL(), code)}, err
}

func (i *invitation) print(out *printer) {
	for _, line := range qrLines(i.Link) {
		out.plain("%s", line)
	}
	out.line("To pair one browser, scan this or open %s", i.Link)
	out.line("Its code, %s, lasts %.0f minutes.", i.Code, pairing.InvitationLasts.Minutes())
}

// qrLines draws two rows of a code to a line, for light text on a dark terminal. Cameras read the reverse too.
func qrLines(text string) (lines []string) {
	const margin = 2
	code, err := qr.Encode(text, qr.L)
	if err != nil {
		return nil // too long to draw; the link stands
	}
	blocks := map[[2]bool]string{{false, false}: "█", {false, true}: "▀", {true, false}: "▄", {true, true}: " "}
	for y := -margin; y < code.Size+margin; y += 2 {
		var line strings.Builder
		for x := -margin; x < code.Size+margin; x++ {
			line.WriteString(blocks[[2]bool{code.Black(x, y), code.Black(x, y+1)}])
		}
		lines = append(lines, line.String())
	}
	return lines
}

func pairTablet(c *cli.Context) error {
	in := newInput(c)
	in.args()
	folder, err := in.tablets()
	if err != nil {
		return err
	}
	made, err := invite(folder)
	if err != nil {
		return err
	}
	return emit(c, made, made.print)
}

func listTablets(c *cli.Context) error {
	in := newInput(c)
	in.args()
	folder, err := in.tablets()
	if err != nil {
		return err
	}
	devices, err := folder.Devices()
	if err != nil {
		return err
	}
	return emit(c, devices, func(out *printer) {
		rows := [][]string{{out.words("ID"), out.words("NAME"), out.words("PAIRED")}}
		for _, device := range devices {
			rows = append(rows, []string{device.ID, device.Name, out.in(momentText(device.Paired))})
		}
		out.table(rows)
	})
}

func revokeTablet(c *cli.Context) error {
	in := newInput(c)
	name := in.args("NAME-OR-ID")[0]
	folder, err := in.tablets()
	if err != nil {
		return err
	}
	device, err := folder.Revoke(name)
	if err != nil {
		return err
	}
	return emit(c, device, func(out *printer) { out.line("%s is revoked.", device.Name) })
}

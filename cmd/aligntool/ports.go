package main

import (
	"github.com/urfave/cli/v2"

	"aligntool/internal/gauge"
)

func portsCommand() *cli.Command {
	return &cli.Command{Name: "ports", Usage: "list this computer's serial ports", Action: listPorts}
}

func listPorts(c *cli.Context) error {
	in := newInput(c)
	in.args()
	if in.err != nil {
		return in.err
	}
	ports, err := gauge.Ports()
	if err != nil {
		return err
	}
	return emit(c, ports, func(out *printer) {
		if len(ports) == 0 {
			out.line("No serial ports. Plug the instrument in; a cable that types like a keyboard has no port.")
			return
		}
		rows := [][]string{{out.words("PORT"), out.words("USB ID"), out.words("USB SERIAL"), out.words("PRODUCT")}}
		for _, port := range ports {
			rows = append(rows, []string{port.Name, port.USBID, port.USBSerial, port.Product})
		}
		out.table(rows)
	})
}

package gauge

import (
	"slices"
	"strings"

	"aligntool/internal/errs"
)

// Port is a serial port of this computer.
type Port struct {
	Name string `json:"name"`
	// USBID has the form vendor:product.
	USBID     string `json:"usb_id,omitempty"`
	USBSerial string `json:"usb_serial,omitempty"`
	Product   string `json:"product,omitempty"`
}

// Ports lists the serial ports without opening any. Pseudo-terminals are not among them.
func Ports() ([]Port, error) {
	ports, err := listPorts()
	if err != nil {
		return nil, errs.Unavailablef("cannot list the serial ports (%w): give the port's name yourself", err)
	}
	slices.SortFunc(ports, func(a, b Port) int { return strings.Compare(a.Name, b.Name) })
	return append([]Port{}, ports...), nil
}

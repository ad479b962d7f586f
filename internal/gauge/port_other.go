//go:build !unix && !windows

package gauge

import (
	"go.bug.st/serial"
)

// claim fails, because a program in a browser has no serial ports. An instrument's Dial still works there.
func claim(string) (release func(), err error) { return nil, errNoPorts }

func keepFromChildren(serial.Port) {}

func listPorts() ([]Port, error) { return nil, nil }

package codec

import (
	"cmp"
	"encoding/binary"
	"strconv"

	"aligntool/internal/lang"
)

const (
	modbusReadInput = 0x04
	modbusException = 0x80
)

// modbus is one unbranded RS-485 indicator adapter: a signed 32-bit count in input registers 0x37 and 0x38.
func modbus() Protocol {
	return Protocol{
		Name:    "modbus",
		Title:   lang.Mark("RS-485 indicator adapter, Modbus RTU input register 0x37"),
		Baud:    9600,
		Framing: "8N1",
		Needs:   []string{"scale"},
		split:   splitChecked(modbusSize, modbusValid),
		Binary:  true,
		decoder: newModbusDecoder,
		Request: func(o Options, _ int) []string { return []string{modbusRequest(o)} },
	}
}

func modbusRequest(o Options) string {
	request := []byte{byte(cmp.Or(o.Address, 1)), modbusReadInput, 0x00, 0x37, 0x00, 0x02}
	return string(binary.LittleEndian.AppendUint16(request, modbusCRC(request)))
}

func modbusSize(data []byte) int {
	switch {
	case len(data) == 1, len(data) == 2 && data[1] == modbusReadInput:
		return 3 // too few to tell
	case data[1] == modbusReadInput|modbusException:
		return 5
	case data[1] == modbusReadInput && data[2] == 4:
		return 9
	case data[1] == modbusReadInput && data[2] == 0: // our request, which some adapters echo
		return 8
	}
	return 0
}

func modbusValid(frame []byte) bool { return modbusSize(frame) == len(frame) && modbusCRC(frame) == 0 }

func modbusCRC(data []byte) uint16 {
	crc := uint16(0xFFFF)
	for _, b := range data {
		crc ^= uint16(b)
		for range 8 {
			crc = crc>>1 ^ 0xA001*(crc&1)
		}
	}
	return crc
}

func newModbusDecoder(o Options) decoder {
	request := modbusRequest(o)
	return func(frame string) []message {
		switch data := []byte(frame); {
		case frame == request:
			return only(kindChatter)
		case !modbusValid(data) || frame[0] != request[0]:
			return nil
		case len(data) == 5:
			return refused(strconv.Itoa(int(data[2])))
		case len(data) == 9:
			return one(counted(int(int32(binary.BigEndian.Uint32(data[3:]))), o.Scale))
		}
		return nil
	}
}

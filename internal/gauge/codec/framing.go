package codec

import (
	"bytes"
)

// A splitter finds the first frame in data, and how many bytes it uses up.
// It uses none while it needs more, and returns no frame for mere padding.
type splitter func(data []byte) (used int, frame []byte)

// splitCR ends a frame at CR, with or without LF. A lone LF ends nothing,
// because one damaged byte could then cut a number short and leave it valid.
func splitCR(data []byte) (int, []byte) {
	if data[0] == '\n' {
		return 1, nil
	}
	end := bytes.IndexByte(data, '\r')
	return end + 1, data[:max(end, 0)]
}

// splitLine ends a frame at CR or LF, for devices whose ending is not known.
func splitLine(data []byte) (int, []byte) {
	end := bytes.IndexAny(data, "\r\n")
	return end + 1, data[:max(end, 0)]
}

// splitChecked frames binary data by length and checksum. size is the length
// of the frame that data may begin, or 0 if it begins none. Bytes before a
// valid frame come out as a frame of their own, for the decoder to refuse.
func splitChecked(size func(data []byte) int, valid func(frame []byte) bool) splitter {
	return func(data []byte) (int, []byte) {
		for at := range data {
			n := size(data[at:])
			switch incomplete := at+n > len(data); {
			case n == 0, !incomplete && !valid(data[at:at+n]):
			case at > 0 || incomplete:
				return at, data[:at]
			default:
				return n, data[:n]
			}
		}
		return len(data), data
	}
}

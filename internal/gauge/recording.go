package gauge

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/gauge/codec"
	"aligntool/internal/textfile"
)

const (
	recordingTitle    = "aligntool recording "
	recordingFormat   = "1"
	maxRecordingBytes = 64 << 20
)

func newRecorder(conn io.ReadWriteCloser, i Instrument, w io.Writer) *recorder {
	r := &recorder{conn: conn, w: w, start: time.Now()}
	r.line(recordingTitle + recordingFormat)
	for _, setting := range i.settings() {
		if value := setting.get(); value != "" && !setting.Identity && setting.Key != "port" {
			r.line(setting.Key + ": " + value)
		}
	}
	return r
}

// recorder copies a connection's traffic, line by line so that a killed process leaves what it had.
type recorder struct {
	conn  io.ReadWriteCloser
	start time.Time

	mu sync.Mutex
	// w is nil once the recorder is closed.
	w       io.Writer
	written int
	err     error
}

func (r *recorder) Read(buffer []byte) (int, error) {
	n, err := r.conn.Read(buffer)
	r.traffic("<", buffer[:n])
	return n, err
}

func (r *recorder) Write(data []byte) (int, error) {
	r.traffic(">", data)
	return r.conn.Write(data)
}

func (r *recorder) SetDTR(on bool) error {
	if lines, ok := r.conn.(modemLines); ok {
		return lines.SetDTR(on)
	}
	return nil
}

func (r *recorder) Close() error {
	err := r.conn.Close()
	r.mu.Lock()
	defer r.mu.Unlock()
	r.w = nil
	if r.err != nil {
		return errs.Invalidf("the recording is cut short: %w", r.err)
	}
	return err
}

func (r *recorder) traffic(direction string, data []byte) {
	if len(data) > 0 {
		r.line(fmt.Sprintf("%.3f %s %+q", time.Since(r.start).Seconds(), direction, data))
	}
}

func (r *recorder) line(text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.w == nil || r.err != nil {
		return
	}
	r.written += len(text) + len("\r\n")
	if r.written > maxRecordingBytes {
		r.err = recordingTooLarge()
		return
	}
	_, r.err = io.WriteString(r.w, text+"\n")
}

func recordingTooLarge() error {
	return errs.Invalidf("a recording holds 64 MiB at most: record for a shorter time")
}

// Recording is a port's traffic, and the settings it was read with.
type Recording struct {
	// Instrument may be changed before replaying, to try another protocol or unit.
	Instrument Instrument
	// OnNotice is to a replay what [Gauge.OnNotice] is to a capture.
	OnNotice func(Notice)

	traffic []chunk
}

type chunk struct {
	after time.Duration
	data  string
	// sent is true for bytes that went to the instrument.
	sent bool
}

var (
	trafficLine = codec.Pattern(`(\d{1,6}(?:\.\d+)?)\s+([<>])\s+(".*")`)
	settingLine = codec.Pattern(`([a-z_]+):(.*)`)
)

// ReadRecording reads a file that [Folder.OpenRecording] wrote.
func ReadRecording(path string) (*Recording, error) {
	data, err := readAtMost(path, maxRecordingBytes+1)
	if err != nil {
		return nil, errs.Invalidf("cannot read the recording (%w): check its name", err)
	}
	if len(data) > maxRecordingBytes {
		return nil, recordingTooLarge()
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, errs.Invalidf("%s: %w", path, err)
	}
	recording := &Recording{}
	titled := false
	number := 0
	for line := range strings.Lines(text) {
		number++
		line = strings.TrimSpace(line)
		switch {
		case line == "" || isComment(line):
		case titled:
			err = recording.parse(line)
		case line == recordingTitle+recordingFormat:
			titled = true
		case strings.HasPrefix(line, recordingTitle):
			err = errs.Invalidf("this recording is from a newer release: update aligntool")
		default:
			err = notARecording()
		}
		if err != nil {
			return nil, errs.Invalidf("%s:%d: %w", path, number, err)
		}
	}
	if !titled {
		return nil, errs.Invalidf("%s: %w", path, notARecording())
	}
	return recording, nil
}

func notARecording() error {
	return errs.Invalidf("this is not a recording: make one with 'aligntool read --record FILE'")
}

func (r *Recording) parse(line string) error {
	if m := settingLine(line); m != nil {
		return r.Instrument.Set(m[1], m[2])
	}
	if m := trafficLine(line); m != nil {
		after, errTime := time.ParseDuration(m[1] + "s")
		data, errData := strconv.Unquote(m[3])
		if errors.Join(errTime, errData) == nil {
			r.traffic = append(r.traffic, chunk{after: after, data: data, sent: m[2] == ">"})
			return nil
		}
	}
	return errs.Invalidf(`this line is damaged: remove it, or write it like 0.250 < "+012.345\r"`)
}

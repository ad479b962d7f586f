package gauge

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"
	"sync"
	"time"

	"aligntool/internal/errs"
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

	mu      sync.Mutex
	w       io.Writer // nil once closed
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
	if r.written += len(text) + len("\r\n"); r.written > maxRecordingBytes {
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
	received   []chunk
}

type chunk struct {
	after time.Duration
	data  string
}

var (
	trafficLine = pattern(`(\d{1,6}(?:\.\d+)?)\s+([<>])\s+(".*")`)
	settingLine = pattern(`([a-z_]+):(.*)`)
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
	recording, titled, number := &Recording{}, false, 0
	for line := range strings.Lines(text) {
		number++
		switch line = strings.TrimSpace(line); {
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
			if m[2] == "<" {
				r.received = append(r.received, chunk{after, data})
			}
			return nil
		}
	}
	return errs.Invalidf(`this line is damaged: remove it, or write it like 0.250 < "+012.345\r"`)
}

// Replay yields what [Gauge.Monitor] would have, without the waiting.
func (f Folder) Replay(r *Recording) (iter.Seq2[Reading, error], error) {
	i, p, err := f.prepare(r.Instrument)
	if err != nil {
		return nil, err
	}
	return func(yield func(Reading, error) bool) {
		var start time.Time
		receiver := newReceiver(p, i.Options, start)
		for _, c := range r.received {
			for _, frame := range receiver.feed([]byte(c.data), start.Add(c.after)) {
				for reading, err := range i.readings(p, frame) {
					if !yield(reading, err) {
						return
					}
				}
			}
		}
	}, nil
}

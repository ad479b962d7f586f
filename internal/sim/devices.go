package sim

import (
	"context"
	"fmt"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/units"
)

// Device is one of a rig's serial instruments. Its value is the instrument's name.
type Device string

// The dials speak Sylvac Opto-RS, and the wrench Tohnichi CEM3.
const (
	RimDial  Device = "rim"
	FaceDial Device = "face"
	Wrench   Device = "wrench"
)

const (
	streamInterval = 10 * time.Millisecond
	// wrenchPace is short because the simulated fitter needs no time to reach the next bolt.
	wrenchPace = 20 * time.Millisecond
	// mostTorque is the most that the wrench's frame can hold.
	mostTorque = 9999 * units.NewtonMetre / 10
)

// Instrument is what opens a device through package gauge.
func (r *Rig) Instrument(d Device) gauge.Instrument {
	i := gauge.Instrument{Name: string(d), Protocol: "opto-rs", Unit: string(units.MM), Serial: "SIM-" + string(d)}
	if d == Wrench {
		i.Protocol = "tohnichi"
		i.Unit = ""
		i.Pace = wrenchPace
	}
	r.Do(func(s *Setup) {
		if d != Wrench {
			i.Resolution = s.dial(d).Resolution
		}
	})
	return r.cables[d].reach(i)
}

// Instruments are all the devices: rim dial, face dial and wrench.
func (r *Rig) Instruments() []gauge.Instrument {
	return []gauge.Instrument{r.Instrument(RimDial), r.Instrument(FaceDial), r.Instrument(Wrench)}
}

// Unplug pulls a device's cable out. Its port is gone until Plug.
func (r *Rig) Unplug(d Device) { r.cables[d].unplug() }

// Plug brings an unplugged device back under the same port name.
func (r *Rig) Plug(d Device) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.closed {
		return errs.Invalidf("the simulated machine has been shut down: start it again")
	}
	return r.cables[d].plug()
}

// Plugged reports whether a device's cable is in.
func (r *Rig) Plugged(d Device) bool { return r.cables[d].current() != nil }

// Press pushes a dial's data button. The wrench has none: see Click.
func (r *Rig) Press(d Device) {
	if d != Wrench {
		r.cables[d].send(func() string { return r.valueFrame(d) })
	}
}

// Stream sets a dial sending a hundred values a second, or stops it, as its
// OUT1 and OUT0 commands do. Open a streaming dial with [gauge.ModeStream].
// A sweep works without it too, on the fewer values that the driver asks for.
func (r *Rig) Stream(d Device, on bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if stop := r.streams[d]; stop != nil {
		close(stop)
		delete(r.streams, d)
	}
	if !on || r.closed {
		return
	}
	stop := make(chan struct{})
	r.streams[d] = stop
	go func() {
		for {
			select {
			case <-stop:
				return
			case <-time.After(streamInterval):
				r.Press(d)
			}
		}
	}()
}

// SweepValues is how many values each dial sends in a [Rig.Sweep].
const SweepValues = 3601

// Sweep turns the shafts once round while both dials send at even steps. They answer
// no request meanwhile, so the trace is the same however busy the computer is.
func (r *Rig) Sweep(ctx context.Context, over time.Duration) error {
	r.sweeping.Store(true)
	defer r.sweeping.Store(false)
	from := r.Degrees()
	began := time.Now()
	for step := range SweepValues {
		r.TurnTo(from + 360*float64(step)/(SweepValues-1))
		r.Press(RimDial)
		r.Press(FaceDial)
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(time.Until(began.Add(over * time.Duration(step) / SweepValues))):
		}
	}
	return nil
}

// Click pulls the wrench up to a torque, which it reports to 0.1 N·m.
// It returns when a further click would count as another bolt.
func (r *Rig) Click(torque units.Torque) error {
	if torque <= 0 || torque > mostTorque {
		return errs.Invalidf("the simulated wrench cannot give %s: choose a torque above 0 and up to %s",
			torque, mostTorque)
	}
	r.mu.Lock()
	r.clicks = r.clicks%999 + 1
	clock := time.Now().Format("06/01/02,15:04:05")
	frame := fmt.Sprintf("RE,%03d,%+06.1f,nm,+000,deg,O-,0000SIM,%s\r\n", r.clicks, torque.Nm(), clock)
	r.mu.Unlock()
	r.cables[Wrench].send(func() string { return frame })
	time.Sleep(2 * wrenchPace)
	return nil
}

// answer is a device's reply to a request.
func (r *Rig) answer(d Device, request string) string {
	if d == Wrench || r.sweeping.Load() {
		return ""
	}
	switch request {
	case "?":
		return r.valueFrame(d)
	case "UNI?":
		return "MM\r"
	case "MOD?":
		return "NOR\r"
	case "OUT0", "OUT1":
		r.Stream(d, request == "OUT1")
		return ""
	}
	return "ERR1\r"
}

func (r *Rig) valueFrame(d Device) string {
	var value units.Length
	r.Do(func(s *Setup) { value = s.Machine.Read(s.dial(d)) })
	if value.Abs().MM() >= standOff {
		return "ERR3\r"
	}
	return fmt.Sprintf("%+08.3f\r", value.MM())
}

func (s *Setup) dial(d Device) Dial {
	if d == FaceDial {
		return s.Face
	}
	return s.Rim
}

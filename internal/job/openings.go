package job

import (
	"bytes"
	"cmp"
	"encoding/json"
	"reflect"
)

// maxModels bounds the memory of an [Openings].
const maxModels = 256

// Openings makes it cheap to open many jobs of the same parts under one [Site]. Nearly all of a job's first
// entry comes from the catalogue, and that is looked up, encoded and decoded once for all of them.
// The entries and the records are the same as without it.
// The zero value is ready for use by one goroutine, and a nil one remembers nothing.
type Openings struct {
	models map[string]*model // The key is the JSON of a Spec without its identity.
	last   *model            // It is that of the opening which is being saved, if that has one.
}

// model is what the openings of like jobs share.
type model struct {
	// prepared is an opening without what it takes from the machine's earlier jobs.
	prepared opening
	// tail is all but the Spec of the opening that was encoded last.
	// encoded is its JSON, from the comma after the Spec's last field, and decoded is what that reads as.
	tail    opening
	encoded []byte
	decoded opening
}

// withIdentityOf returns the Spec with the fields that tell like jobs apart taken from another.
func (s Spec) withIdentityOf(other Spec) Spec {
	s.Tag = other.Tag
	s.Site = other.Site
	s.Date = other.Date
	s.OrderNumber = other.OrderNumber
	return s
}

// modelKey returns the key of a Spec's model. There is none for a Spec that says more than a sheet's
// row usually does, since preparing it may take more steps than [model.prepare] repeats.
func modelKey(s Spec) (key string, ok bool) {
	plain := Spec{Part: s.Part, RPM: s.RPM, Setup: s.Setup, Planned: s.Planned, Units: s.Units}
	if !reflect.DeepEqual(plain.withIdentityOf(s), s) {
		return "", false
	}
	encoded, err := json.Marshal(plain)
	return string(encoded), err == nil
}

// prepare is the change's own prepare.
func (c *Openings) prepare(change Change, w *Writer) error {
	o, isOpening := change.(*opening)
	if c == nil || !isOpening {
		return change.prepare(w)
	}
	key, ok := modelKey(o.Spec)
	c.last = c.models[key]
	if c.last != nil {
		return c.last.prepare(o, w)
	}
	if err := o.prepare(w); err != nil || !ok {
		return err
	}
	if c.models == nil || len(c.models) == maxModels {
		c.models = map[string]*model{}
	}
	c.last = &model{prepared: *o}
	c.last.prepared.Earlier = nil
	c.last.prepared.LeftFailing = ""
	c.last.prepared.NutUses = 0
	c.last.prepared.WornNuts = 0
	c.models[key] = c.last
	return nil
}

// prepare copies the model into an opening, and repeats the steps of [opening.prepare] that depend on its identity.
func (m *model) prepare(o *opening, w *Writer) error {
	site, err := w.env.Site()
	if err != nil {
		return err
	}
	spec := m.prepared.withIdentityOf(o.Spec)
	spec.Site = cmp.Or(spec.Site, site.Name)
	*o = m.prepared
	o.Spec = spec
	if err := o.check(); err != nil {
		return err
	}
	return cmp.Or(o.noteEarlier(w), o.noteNuts(w))
}

// encode returns the body of the entry for the change that has just been prepared.
func (c *Openings) encode(change Change) ([]byte, error) {
	o, isOpening := change.(*opening)
	if c == nil || !isOpening || c.last == nil {
		return json.Marshal(change)
	}
	head, err := json.Marshal(o.Spec)
	if err != nil {
		return nil, err
	}
	head = bytes.TrimSuffix(head, []byte("}"))
	tail := *o
	tail.Spec = Spec{}
	if c.last.encoded != nil && reflect.DeepEqual(&c.last.tail, &tail) {
		return append(head, c.last.encoded...), nil
	}

	body, err := json.Marshal(o)
	if err != nil {
		return nil, err
	}
	var decoded opening
	if encoded, splits := bytes.CutPrefix(body, head); splits && json.Unmarshal(body, &decoded) == nil {
		c.last.tail = tail
		c.last.encoded = encoded
		c.last.decoded = decoded
	}
	return body, nil
}

// read is [Read] for the entry that has just been saved.
func (c *Openings) read(entry Entry) Record {
	if c == nil || c.last == nil || c.last.encoded == nil || entry.Kind != (*opening)(nil).kind() {
		return Read(entry)
	}
	head, fits := bytes.CutSuffix(entry.Body, c.last.encoded)
	if !fits {
		return Read(entry)
	}
	entry.Body = append(bytes.Clone(head), '}')
	record := Read(entry)
	if o, ok := record.Change.(*opening); ok {
		whole := c.last.decoded
		whole.Spec = o.Spec
		record.Change = &whole
	}
	return record
}

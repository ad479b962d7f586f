package hub

import (
	"net/url"
	"slices"
	"strconv"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/sizing"
	"aligntool/internal/units"
)

type orderPage struct {
	Stations []station
	Parts    []string
}

func (p *Pages) showOrder(v *visit) error {
	fleet, err := p.fleet(v.ctx)
	if err != nil {
		return err
	}
	site, err := p.jobs.Site()
	if err != nil {
		return err
	}
	page := orderPage{Stations: fleet.Working()}
	for _, part := range site.Catalog.Search("") {
		page.Parts = append(page.Parts, part.Designation)
	}
	return v.show("order", page)
}

func (p *Pages) sendOrder(v *visit) error {
	fleet, err := p.fleet(v.ctx)
	if err != nil {
		return err
	}
	to := v.Form.Get("station")
	if !slices.ContainsFunc(fleet.Working(), func(s station) bool { return s.Station == to }) {
		return v.refuse(errs.Invalidf("choose a station that has joined and is not revoked"), p.showOrder)
	}
	order, err := orderOf(v.Form)
	if err != nil {
		return v.refuse(err, p.showOrder)
	}
	sent, err := p.jobs.SendOrder(v.ctx, to, v.actor(), order)
	if err != nil {
		return v.refuse(err, p.showOrder)
	}
	return v.redirect("/jobs/" + url.PathEscape(sent.ID))
}

func orderOf(form url.Values) (order job.Order, err error) {
	order.Spec = job.Spec{Tag: form.Get("tag"), Site: form.Get("site"), Part: strings.TrimSpace(form.Get("part")), Date: form.Get("date")}
	order.Note = form.Get("note")
	for line := range strings.Lines(form.Get("clamps")) {
		if clamp := strings.TrimSpace(line); clamp != "" {
			order.Clamps = append(order.Clamps, clamp)
		}
	}
	given := func(field string) bool { return err == nil && strings.TrimSpace(form.Get(field)) != "" }
	if given("rpm") {
		order.RPM, err = units.ParseSpeed(form.Get("rpm"))
	}
	if given("power") {
		order.Motor.KW, err = sizing.ParsePower(form.Get("power"))
	}
	if given("hold-down-torque") {
		order.HoldDown.Torque, err = units.ParseTorque(form.Get("hold-down-torque"), units.Nm)
	}
	if given("hold-down-count") {
		if order.HoldDown.Count, err = strconv.Atoi(units.Normalize(form.Get("hold-down-count"))); err != nil || order.HoldDown.Count < 1 {
			err = errs.Invalidf("give the number of hold-down bolts as a whole number")
		}
	}
	return order, err
}

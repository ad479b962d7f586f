package hub

import (
	"testing"

	"aligntool/internal/job"
	"aligntool/internal/store"
	"aligntool/internal/web/webtest"
)

func (o *office) browser(next string) *webtest.Page {
	return webtest.Open(o.t, o.url+must(o.GuestPath(o.t.Context(), "Suzuki"))+"?next="+next, webtest.Landscape)
}

func TestEveryPageFitsInBothLanguages(t *testing.T) {
	o := newOffice(t)
	w := o.week()
	order := must(o.jobs.SendOrder(t.Context(), w.van.book.Station(), store.Actor{By: "Suzuki"}, job.Order{Spec: pump("P-109"), Note: "After the shutdown"}))
	must(o.jobs.Decide(t.Context(), w.failed.ID, store.Actor{By: "Suzuki"}, job.Decision{Head: w.failed.Head, Comment: "Shim the rear feet, and measure again."}))
	eventful := w.van.eventful()
	w.van.sync()
	o.indexed()
	page := o.browser("/")
	for _, language := range []string{"en", "ja"} {
		for name, path := range map[string]string{
			"home": "/", "jobs": "/jobs?site=nagoya", "machine": machineURL("P-101", "Nagoya"), "order": "/order", "receive": "/receive", "import": "/import",
			"job-clean": "/jobs/" + w.clean.ID, "job-typed": "/jobs/" + w.typed.ID, "job-rejected": "/jobs/" + w.failed.ID,
			"job-eventful": "/jobs/" + eventful.ID, "job-recheck": "/jobs/" + w.recheck.ID, "job-forked": "/jobs/" + w.forked.ID, "job-ordered": "/jobs/" + order.ID,
			"set-up": must(o.SetUpPath(t.Context())), "sign-in": "/sign-in", "me": "/me", "accounts": "/accounts", "stations": "/stations",
		} {
			page.Go(o.url + path)
			page.Wait(`document.documentElement.lang === "` + language + `" && document.querySelector("body.desk")`)
			page.Inspect(name + "-" + language)
		}
		for name, step := range map[string][]string{
			"invitation": {"/stations", "[value=enrol].quiet", ".qr"}, "confirm": {"/stations", "[value=revoke]", "[name=sure]"}, "link": {"/accounts", "[value=reset]", ".secret"},
		} {
			page.Go(o.url + step[0])
			page.Click(step[1])
			page.Text(step[2])
			page.Inspect(name + "-" + language)
		}
		if language == "en" {
			page.ClickText("日本語")
			page.WaitText("要対応")
		}
	}
}

func TestPagesFollowTheStationsLive(t *testing.T) {
	o := newOffice(t)
	v := o.van("Van 1")
	page := o.browser("/")
	page.WaitText("Nothing needs you")
	j := v.signed(pump("P-101"))
	v.sync()
	page.Wait(`document.querySelector("[data-queue=review] .value").textContent === "1"`)

	page.ClickText("P-101")
	page.Type("[name=comment]", "looks right")
	v.do(j, append(v.readings(bad), &job.Sign{Deviation: "It has slipped"})...)
	v.sync()
	page.WaitText("This job has changed since you opened it")
	page.Click("[value=approve]")
	page.WaitText("look at it again")
	page.WaitText("It has slipped")
	page.Click("[value=reject]")
	page.WaitText("gets this when it next connects")
	v.sync()
	page.WaitText("Van 1 has received this")

	for _, a := range must(o.accounts.All(t.Context())) {
		check(o.accounts.Remove(t.Context(), a.ID))
	}
	o.changed.Store(true)
	page.WaitText("Forgot it?")
}

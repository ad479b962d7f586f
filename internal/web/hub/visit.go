package hub

import (
	"cmp"
	"context"
	"errors"
	"mime"
	"net/http"
	"net/url"

	"aligntool/internal/account"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/store"
	"aligntool/internal/web"
)

// visit is one request. Its exported fields are what every template is given.
type visit struct {
	Me   account.Account // zero until signed in
	Page string
	// Form is what was sent, so that a refused form comes back as it was typed.
	Form    url.Values
	Problem lang.Text
	Data    any // the page's own

	ctx    context.Context
	w      http.ResponseWriter
	r      *http.Request
	site   *web.Site
	status int
}

type handler func(*visit) error

func unlessSignedOut(err error) error {
	if errors.Is(err, account.ErrSignedOut) {
		return nil
	}
	return err
}

func (v *visit) show(page string, data any) error {
	v.Page, v.Data = page, data
	return v.site.RenderStatus(v.w, v.r, cmp.Or(v.status, http.StatusOK), page, v)
}

// refuse shows a form's page again, with what was wrong.
func (v *visit) refuse(err error, page handler) error {
	v.status, v.Problem = web.Explain(v.r, err)
	return page(v)
}

func (v *visit) redirect(path string) error { return web.Redirect(v.w, v.r, path) }

// actor is the signed-in person, with the key that makes a form harmless to send twice.
func (v *visit) actor() store.Actor {
	actor := store.Actor{By: v.Me.Name}
	if key := v.Form.Get("key"); key != "" {
		actor.Key = "hub-form " + key
	}
	return actor
}

// Key is a new one for each showing of a form; see [visit.actor].
func (*visit) Key() string { return job.NewID() }

// question is asked before a form is acted on.
type question struct {
	Text, Yes lang.Text
	// Method and Path send the form again. Back is where to go instead.
	Method, Path, Back string
}

// sure reports whether the form comes from the page that asked a question.
func (v *visit) sure() bool { return v.Form.Get("sure") != "" }

func (v *visit) ask(text, yes lang.Text, back string) error {
	return v.show("confirm", question{text, yes, v.r.Method, v.r.URL.Path, back})
}

// attach makes the answer a file to save.
func (v *visit) attach(name, mediaType string) {
	v.w.Header().Set("Content-Type", mediaType)
	v.w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
}

// send writes a whole answer. Its only fault can be that the browser has gone.
func (v *visit) send(content []byte) error {
	_, _ = v.w.Write(content)
	return nil
}

package hub

import (
	"bytes"
	"errors"
	"io"
	"mime/multipart"
	"net/http"

	"aligntool/internal/errs"
	"aligntool/internal/store"
	"aligntool/internal/sync"
	"aligntool/internal/web"
)

const maxStationFile = sync.MaxFileBytes + web.MaxBody

// upload reads a multipart form up to its file, which must come last, so that a file is never held in memory unread.
func (v *visit) upload() (*multipart.Part, error) {
	longTransfer(v.w)
	parts, err := v.r.MultipartReader()
	for err == nil {
		var part *multipart.Part
		if part, err = parts.NextPart(); err != nil {
			break
		}
		if part.FileName() != "" {
			return part, nil
		}
		var value []byte
		value, err = io.ReadAll(io.LimitReader(part, 1<<10))
		v.Form.Set(part.FormName(), string(value))
	}
	if _, large := errors.AsType[*http.MaxBytesError](err); large {
		return nil, err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || errs.MayPass(err) {
		return nil, errs.Unavailablef("the connection broke off, so nothing was saved: send it again")
	}
	return nil, errs.Invalidf("no file arrived: choose one")
}

func (p *Pages) showReceive(v *visit) error { return v.show("receive", (*sync.Received)(nil)) }

func (p *Pages) receiveFile(v *visit) error {
	file, err := v.upload()
	if err != nil {
		return v.refuse(err, p.showReceive)
	}
	got, err := sync.ReceiveFile(v.ctx, p.book, file, store.WarnOfWrongClock)
	if err != nil {
		return v.refuse(err, p.showReceive)
	}
	p.received.Store(got.Name, got)
	return v.show("receive", &got)
}

func (p *Pages) sendReceipt(v *visit) error {
	name := v.Form.Get("station")
	got, known := p.received.Load(name)
	if !known {
		return errs.NotFoundf("there is no receipt for this station: receive its file again")
	}
	var receipt bytes.Buffer
	if err := got.(sync.Received).WriteReceipt(v.ctx, p.book, &receipt); err != nil {
		return err
	}
	v.attach("receipt-"+name+".sync", "application/octet-stream")
	return v.send(receipt.Bytes())
}

package sync

import (
	"bufio"
	"context"
	"crypto/ed25519"
	"crypto/sha256"
	"io"
	"os"

	"aligntool/internal/errs"
	"aligntool/internal/logbook"
	"aligntool/internal/textfile"
)

// signedFile is a private copy of a file whose signature has been checked, so that nothing is stored from a bad one.
type signedFile struct {
	header  header
	copy    *os.File
	payload io.Reader
}

func (f *signedFile) close() {
	if f.copy != nil {
		_ = f.copy.Close()
		_ = os.Remove(f.copy.Name())
	}
}

// upload reads a file as it arrives. An error before its end is the fault of the network or the disk.
// It must not be taken for a file that was cut short, which would be refused and reported.
type upload struct{ source io.Reader }

func (u upload) Read(p []byte) (int, error) {
	n, err := u.source.Read(p)
	if err == nil || isEnd(err) {
		return n, err
	}
	if errs.CodeOf(err) != errs.Internal {
		return n, err
	}
	return n, errs.Unavailablef("the file could not be read to its end (%w), so nothing was stored: try again", err)
}

// isEnd reports whether a reader ended properly. An error that only wraps [io.EOF] means that it broke off.
func isEnd(err error) bool { return err == io.EOF } //nolint:errorlint // See above.

// load refuses a stranger's file from its header, before it copies the rest.
func (f *signedFile) load(r io.Reader, dir string, keyFor signer) error {
	in := bufio.NewReaderSize(upload{r}, MaxMessageBytes)
	start, err := in.Peek(MaxMessageBytes)
	if err != nil && !isEnd(err) {
		return err
	}
	h, headerSize, err := parseHeader(start)
	if err != nil {
		return err
	}
	f.header = h
	key, err := keyFor(h)
	if err != nil {
		return err
	}
	return textfile.DiskFault(f.copyAndCheck(in, dir, headerSize, key))
}

// copyAndCheck copies the whole file into dir, and checks the signature at its end.
func (f *signedFile) copyAndCheck(in io.Reader, dir string, headerSize int, key ed25519.PublicKey) (err error) {
	if f.copy, err = os.CreateTemp(dir, ".receiving-*"); err != nil {
		return err
	}
	size, err := io.Copy(f.copy, io.LimitReader(in, MaxFileBytes+1))
	if err != nil {
		return err
	}
	if size > MaxFileBytes {
		return reportable(Malformed, "it is larger than %d GB", MaxFileBytes>>30)
	}
	end := max(size-ed25519.SignatureSize, int64(headerSize))
	digest := sha256.New()
	if _, err := io.Copy(digest, io.NewSectionReader(f.copy, 0, end)); err != nil {
		return err
	}
	signature, err := io.ReadAll(io.NewSectionReader(f.copy, end, size-end))
	if err != nil {
		return err
	}
	f.payload = bufio.NewReader(io.NewSectionReader(f.copy, int64(headerSize), end-int64(headerSize)))
	return checkSignature(key, digest.Sum(nil), signature)
}

// chunkStore stores some of a file's records in one transaction.
type chunkStore func(*logbook.Tx, []logbook.Record) error

// chunks hands over the file's records some at a time, and none at the end.
func (f *signedFile) chunks(ctx context.Context, book *logbook.Logbook, p pair, store chunkStore) error {
	for {
		records, err := p.read(book.Station(), f.payload, fileChunkBytes)
		if err == nil {
			err = book.Write(ctx, func(tx *logbook.Tx) error { return store(tx, records) })
		}
		if err != nil || len(records) == 0 {
			return err
		}
	}
}

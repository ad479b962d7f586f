package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// writeArchive packs files as a .zip or a .tar.gz, in a folder named like the archive.
func writeArchive(path string, files fs.FS, modified time.Time) error {
	folder, isZip := strings.CutSuffix(strings.TrimSuffix(filepath.Base(path), ".tar.gz"), ".zip")
	members, err := readMembers(files, folder)
	if err != nil {
		return err
	}
	pack := packTar
	if isZip {
		pack = packZip
	}
	var archive bytes.Buffer
	if err := pack(&archive, members, modified); err != nil {
		return err
	}
	return os.WriteFile(path, archive.Bytes(), 0o644)
}

type member struct {
	name string
	mode fs.FileMode
	data []byte
}

// readMembers sets modes by name, so that neither the builder's umask nor Windows decides them.
func readMembers(files fs.FS, folder string) (members []member, err error) {
	err = fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		m := member{name: folder + "/" + name, mode: 0o644}
		if strings.TrimSuffix(name, ".exe") == "aligntool" {
			m.mode = 0o755
		}
		m.data, err = fs.ReadFile(files, name)
		members = append(members, m)
		return err
	})
	return members, err
}

func packTar(w io.Writer, members []member, modified time.Time) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	for _, m := range members {
		header := &tar.Header{Name: m.name, Mode: int64(m.mode), Size: int64(len(m.data)), ModTime: modified}
		if err := archive.WriteHeader(header); err != nil {
			return err
		}
		if _, err := archive.Write(m.data); err != nil {
			return err
		}
	}
	return cmp.Or(archive.Close(), compressed.Close())
}

func packZip(w io.Writer, members []member, modified time.Time) error {
	archive := zip.NewWriter(w)
	for _, m := range members {
		header := &zip.FileHeader{Name: m.name, Method: zip.Deflate, Modified: modified}
		header.SetMode(m.mode)
		file, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := file.Write(m.data); err != nil {
			return err
		}
	}
	return archive.Close()
}

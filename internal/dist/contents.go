package main

import (
	"io/fs"
	"os"
	"path"
)

const jar = "bin/rmfsync-plugin.jar"

// shipped are the files and folders that keep their place, so that the sample configuration finds its queries and its town.
var shipped = []string{"README.md", "LICENSE", "config.yaml", "config.schema.json", "queries", "examples", "docs", "api"}

// A file is an entry of an archive.
type file struct {
	name       string // with forward slashes
	content    []byte
	executable bool
}

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

// sharedFiles are those that are the same on every platform.
func sharedFiles() ([]file, error) {
	checkout := os.DirFS(".")
	plugin, err := fs.ReadFile(checkout, jar)
	if err != nil {
		return nil, err
	}
	files := []file{{name: path.Base(jar), content: plugin}}
	for _, top := range shipped {
		err := fs.WalkDir(checkout, top, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || path.Ext(name) == ".go" {
				return err
			}
			content, err := fs.ReadFile(checkout, name)
			files = append(files, file{name: name, content: content})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

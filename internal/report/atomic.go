package report

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// replaceFile writes a draft beside the file and renames it, so that a reader finds the old content or the new.
func replaceFile(ctx context.Context, path string, write func(io.Writer) error) error {
	if err := replace(ctx, behindLinks(path), write); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func replace(ctx context.Context, path string, write func(io.Writer) error) error {
	draft, err := createDraft(path)
	if err != nil {
		return err
	}
	buffer := bufio.NewWriterSize(interruptible{ctx.Err, draft}, 1<<16)
	err = cmp.Or(keepPermissions(path, draft), write(buffer), buffer.Flush(), draft.Sync(), draft.Close())
	if err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(draft.Name()))
	}
	return nil
}

// An interruptible writer fails once its work has been called off.
type interruptible struct {
	interrupted func() error
	w           io.Writer
}

func (i interruptible) Write(data []byte) (int, error) {
	if err := i.interrupted(); err != nil {
		return 0, err
	}
	return i.w.Write(data)
}

// probe tries what replaceFile will need, and leaves nothing behind.
func probe(path string) error {
	draft, err := createDraft(behindLinks(path))
	if err != nil {
		return err
	}
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

func createDraft(path string) (*os.File, error) {
	if existing, err := os.Stat(path); err == nil && !existing.Mode().IsRegular() {
		return nil, errors.New("it is a folder or a device; name an ordinary file")
	}
	folder := filepath.Dir(path)
	// Unlike os.CreateTemp, this leaves the permissions to the user's umask.
	draft, err := os.OpenFile(filepath.Join(folder, ".rmfsync-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("the folder %s does not exist; create it first", folder)
	case err != nil:
		return nil, fmt.Errorf("no file can be made in %s: %w; choose another folder", folder, errors.Unwrap(err))
	}
	return draft, nil
}

func keepPermissions(path string, draft *os.File) error {
	if existing, err := os.Stat(path); err == nil {
		return draft.Chmod(existing.Mode().Perm())
	}
	return nil
}

// behindLinks returns the file that a symbolic link stands for, so that renaming does not replace the link.
func behindLinks(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

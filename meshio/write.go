package meshio

import (
	"bufio"
	"compress/gzip"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// TemporaryFiles is the pattern of the names that [WriteFile] writes under. Only
// a process that is killed in mid-write leaves such a file behind.
const TemporaryFiles = ".kedge-*.tmp"

// WriteFile replaces a file with what write produces, or leaves it untouched:
// the content goes to a temporary file in the same folder, which is synced and
// then renamed. A symbolic link is followed and stays a link, and an existing
// file keeps its permissions. Devices and pipes, such as /dev/stdout, cannot be
// replaced and are written directly. The writer that write gets is buffered.
func WriteFile(path string, write func(io.Writer) error) error {
	return inFile(path, writeFile(path, write))
}

func writeFile(path string, write func(io.Writer) error) error {
	target, err := followLinks(path)
	if err != nil {
		return err
	}
	if stream := standardStream(target); stream != nil {
		return writeBuffered(stream, write)
	}
	old, err := os.Stat(target)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return replace(target, nil, write)
	case err != nil:
		return err
	case old.IsDir():
		return errors.New("it is a folder, not a file")
	}
	// Opening also proves that the file is not write-protected, which a rename would ignore.
	file, err := os.OpenFile(target, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	if !old.Mode().IsRegular() || isDescriptor(target) {
		return closeAfter(file, writeBuffered(file, write))
	}
	if err := file.Close(); err != nil {
		return err
	}
	return replace(target, old, write)
}

// followLinks returns the path that symbolic links lead to, which need not exist.
func followLinks(path string) (string, error) {
	const mostLinks = 40
	for range mostLinks {
		if isDescriptor(path) {
			return path, nil
		}
		link, err := os.Readlink(path)
		if err != nil {
			return path, nil //nolint:nilerr // not a link; other faults show when it is opened
		}
		if !filepath.IsAbs(link) {
			folder, _ := filepath.Split(path)
			link = folder + link // not cleaned: ".." after a linked folder is the system's to resolve
		}
		path = link
	}
	return "", errors.New("too many levels of symbolic links")
}

// isDescriptor reports whether a path names a file that this process has open.
func isDescriptor(path string) bool {
	return path == "/dev/stdout" || path == "/dev/stderr" ||
		strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

// standardStream returns the open stream that a path names. Opening it again
// would lose the shell's position in a redirected file, and fails on a socket.
func standardStream(path string) *os.File {
	switch path {
	case "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1":
		return os.Stdout
	case "/dev/stderr", "/dev/fd/2", "/proc/self/fd/2":
		return os.Stderr
	}
	return nil
}

func replace(path string, old fs.FileInfo, write func(io.Writer) error) error {
	folder, _ := filepath.Split(path)
	temporary := folder + strings.Replace(TemporaryFiles, "*", rand.Text()[:12], 1)
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrNotExist) {
		return missingFolderError{}
	} else if err != nil {
		return err
	}
	defer os.Remove(temporary) //nolint:errcheck // gone after the rename
	if old != nil {
		keepOwner(file, old)
		_ = file.Chmod(mode) // undoes the umask; some file systems have no permissions
	}
	err = writeBuffered(file, write)
	if err == nil {
		err = file.Sync()
	}
	if err := closeAfter(file, err); err != nil {
		// The temporary file's name would only confuse, however the error was wrapped.
		if system, ok := errors.AsType[*fs.PathError](err); ok && system.Path == temporary {
			return system.Err
		}
		return err
	}
	return errors.Unwrap(os.Rename(temporary, path))
}

type missingFolderError struct{}

func (missingFolderError) Error() string { return "its folder does not exist" }
func (missingFolderError) Unwrap() error { return fs.ErrNotExist }

func writeBuffered(file io.Writer, write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(file, 1<<16)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// closeAfter closes a file and returns the first error.
func closeAfter(file io.Closer, err error) error {
	if closeErr := file.Close(); err == nil {
		return closeErr
	}
	return err
}

// writeEncoded is WriteFile for this package's encoders, gzipped if the name says so.
func writeEncoded(path string, encode func(*bufio.Writer)) error {
	write := func(w io.Writer) error {
		buffered := bufio.NewWriter(w)
		encode(buffered)
		return buffered.Flush()
	}
	if !strings.EqualFold(filepath.Ext(path), ".gz") {
		return WriteFile(path, write)
	}
	return WriteFile(path, func(w io.Writer) error {
		packed := gzip.NewWriter(w)
		return closeAfter(packed, write(packed))
	})
}

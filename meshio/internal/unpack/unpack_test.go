package unpack

import (
	"bytes"
	"compress/zlib"
	"errors"
	"strings"
	"testing"
)

func TestZlibUpToItsLimit(t *testing.T) {
	for _, size := range []int{0, 1000, 9 << 20} {
		content := bytes.Repeat([]byte("0123456789"), size/10)
		var packed bytes.Buffer
		w := zlib.NewWriter(&packed)
		if _, err := w.Write(content); err != nil || w.Close() != nil {
			t.Fatal(err)
		}
		if got, err := Zlib(packed.Bytes(), len(content)); err != nil || !bytes.Equal(got, content) {
			t.Errorf("%d bytes: got %d, %v", len(content), len(got), err)
		}
		if _, err := Zlib(packed.Bytes(), len(content)-1); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%d bytes over the limit: got %v", len(content), err)
		}
	}
}

func TestLZF(t *testing.T) {
	for packed, want := range map[string]string{
		"\x02abc":                     "abc",
		"\x02abc\x20\x02":             "abcabc",
		"\x01ab\x60\x01":              "abababa",
		"\x01ab\xe0\xff\x00\x21\x09z": "", // ends inside a reference
		"\x01ab\xe0\xff\x00\x21\x09":  "ab" + strings.Repeat("b", 264) + "abb",
		"\x00a\x20\x01":               "", // refers to what comes before the start
	} {
		if want == "" {
			for size := range 300 {
				if _, err := LZF([]byte(packed), size); err == nil {
					t.Errorf("%q was accepted", packed)
				}
			}
		} else if got, err := LZF([]byte(packed), len(want)); err != nil || string(got) != want {
			t.Errorf("%q: got %q, %v", packed, got, err)
		}
	}
}

package guard

import (
	"bytes"
	"errors"
	"io"
	"testing"
)

func TestAPanicBecomesAnErrorThatSaysWhere(t *testing.T) {
	_, err := Value(func() (int, error) { panic("no such vertex") })
	caught, ok := errors.AsType[*PanicError](err)
	if !ok || err.Error() != "internal error: no such vertex" || !bytes.Contains(caught.Stack, []byte("guard_test.go")) {
		t.Errorf("got %v", err)
	}
}

func TestResultsAndErrorsPassThrough(t *testing.T) {
	if value, err := Value(func() (int, error) { return 7, io.EOF }); value != 7 || !errors.Is(err, io.EOF) {
		t.Errorf("got %d, %v", value, err)
	}
}

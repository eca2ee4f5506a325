package algo

import (
	"testing"

	"kedge/algo/sample"
)

func TestMatchingAgainWithAPartLeftOutPreparesNothingAgain(t *testing.T) {
	s, err := NewSurface(sample.FigureOfSize(600).Source)
	if err != nil {
		t.Fatal(err)
	}
	for _, options := range []Options{{Points: true}, {Preset: Paper}, {KeepClutter: true}} {
		r := &run{Options: options.WithDefaults()}
		first, _ := r.prepareOne(t.Context(), s, []int32{1, 2, 3}) // a failure shows below
		if again, err := r.prepareOne(t.Context(), s, []int32{1, 2, 3}); err != nil || again.Surface != first.Surface {
			t.Errorf("%+v: the shape was prepared again, %v", options, err)
		}
	}
}

// Fit refits the cost of an alignment and the confidence, and writes them into the matcher's source.
// It matches generated pairs, and pairs made from real shapes, and compares all that each match weighed with the truth.
//
//	go run ./algo/internal/fit [flags] [CLASS...]
//
// A CLASS is a quoted pattern of shape files whose .vts files correspond. docs/benchmarks.md has the whole command.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"kedge/algo/internal/matching/align"
)

// settings are the flags.
type settings struct {
	observations, into string
	share              float64
	seed               uint64
}

func main() {
	var s settings
	flag.StringVar(&s.observations, "observations", "observations.jsonl", "file that keeps what each match gave; delete it when the matcher has changed")
	flag.StringVar(&s.into, "into", "algo/internal/matching", "folder of the packages whose fitted.go is written; empty to write nothing")
	flag.Float64Var(&s.share, "share", 1, "factor on the number of pairs")
	flag.Uint64Var(&s.seed, "seed", 1, "seed of the pairs")
	flag.Parse()
	if err := run(context.Background(), s, flag.Args(), os.Stdout, os.Stderr); err != nil {
		_, _ = fmt.Fprintln(os.Stderr, "fit:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, s settings, patterns []string, out, progress io.Writer) error {
	var classes []class
	for _, pattern := range patterns {
		c, err := readClass(pattern)
		if err != nil {
			return err
		}
		classes = append(classes, c)
	}
	list := orders(append(realRecipes(classes), generatedRecipes...), s.share)
	if len(list) == 0 {
		return errors.New("the share leaves no pairs")
	}
	observations, err := collect(ctx, list, s.seed, s.observations, progress)
	_, _ = fmt.Fprintln(progress)
	if err != nil {
		return err
	}
	tallies := report(out, observations)
	if s.into == "" {
		return nil
	}
	m := fit(observations)
	for areParts, t := range tallies {
		if t.fitted >= t.present { // it is no better on pairs that it was not fitted on
			m.weighings[areParts] = align.WeighingFor(areParts)
		}
	}
	return errors.Join(writeFitted(s.into, "align", m.costSource()), writeFitted(s.into, "rank", m.confidenceSource()))
}

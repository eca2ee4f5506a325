package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"sync"
)

// order names one pair.
type order struct {
	recipe
	number int
}

// orders lists a share of all recipes' pairs, so mixed that any first part of the list has every kind.
func orders(recipes []recipe, share float64) (list []order) {
	for _, r := range recipes {
		for number := range int(share * float64(r.count)) {
			list = append(list, order{r, number})
		}
	}
	turn := func(o order) float64 { return (float64(o.number) + 0.5) / float64(o.count) }
	slices.SortStableFunc(list, func(a, b order) int { return cmp.Compare(turn(a), turn(b)) })
	return list
}

// collect returns the observations of some pairs. Each is added to a file as it is made, and one that the file has is not made again.
func collect(ctx context.Context, list []order, seed uint64, path string, progress io.Writer) (observations []observation, err error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o644)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	known, err := readObservations(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	observations = make([]observation, len(list))
	var lock sync.Mutex
	var workers sync.WaitGroup
	due := make(chan int)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for k := range due {
				o, failure := observe(ctx, list[k].pair(seed, list[k].number))
				o.key = key{list[k].name, seed, list[k].number}
				lock.Lock()
				if failure == nil {
					observations[k], failure = o, json.NewEncoder(file).Encode(o)
				}
				if failure != nil {
					err = errors.Join(err, fmt.Errorf("%s %d: %w", o.Recipe, o.Number, failure))
				}
				_, _ = fmt.Fprintf(progress, "\r%d of %d", k+1, len(list))
				lock.Unlock()
			}
		})
	}
	for k, wanted := range list {
		if o, isKnown := known[key{wanted.name, seed, wanted.number}]; isKnown {
			observations[k] = o
		} else {
			due <- k
		}
	}
	close(due)
	workers.Wait()
	return observations, err
}

func readObservations(r io.Reader) (map[key]observation, error) {
	known, decoder := map[key]observation{}, json.NewDecoder(r)
	for decoder.More() {
		var o observation
		if err := decoder.Decode(&o); err != nil {
			return nil, err
		}
		known[o.key] = o
	}
	return known, nil
}

package algo_test

import (
	"context"
	"fmt"
	"log"

	"kedge/algo"
	"kedge/algo/sample"
)

func ExampleMatch() {
	pair := sample.FigureOfSize(2000)
	result, err := algo.Match(context.Background(), pair.Source, pair.Target, algo.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("vertex 7 finds its counterpart:", result.Map[7] == pair.Truth[7])
	fmt.Println("doubtful:", result.Doubtful)
	// Output:
	// vertex 7 finds its counterpart: true
	// doubtful: false
}

// Surfaces keep their preparation, so matching again with a landmark is quicker.
func ExampleMatchSurfaces() {
	pair := sample.FigureOfSize(2000)
	source, err := algo.NewSurface(pair.Source)
	if err != nil {
		log.Fatal(err)
	}
	target, err := algo.NewSurface(pair.Target)
	if err != nil {
		log.Fatal(err)
	}
	for _, landmarks := range [][]algo.Landmark{nil, {{Source: 7, Target: pair.Truth[7]}}} {
		result, err := algo.MatchSurfaces(context.Background(), source, target, algo.Options{Landmarks: landmarks, KeepSteps: true})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(len(landmarks), "landmarks, last step:", result.Steps[len(result.Steps)-1].Name)
	}
	// Output:
	// 0 landmarks, last step: Untangle
	// 1 landmarks, last step: Untangle
}

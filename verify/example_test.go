package verify_test

import (
	"context"
	"fmt"
	"log"

	"lockstep/verify"
)

func ExampleModel_Check() {
	ctx := context.Background()
	model, err := verify.Load(ctx, "vending.ccs", []byte(`
		Good = coin.(tea.Good + coffee.Good);
		Bad = coin.tea.Bad + coin.coffee.Bad;
		assert Good == Bad by trace;
		assert Good == Bad by bisim;`), verify.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	report, err := model.Check(ctx, verify.CheckRequest{}, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range report.Results {
		fmt.Println(result.Status, "-", result.Summary)
	}
	// Output:
	// passed - Good and Bad have the same traces: they can do the same sequences of actions.
	// failed - Good and Bad are not strongly bisimilar.
}

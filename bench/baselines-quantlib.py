"""QuantLib's engines on an exchange option, for bench/baselines.ts.

Takes one JSON argument, {problem, paths, grids}, and prints each engine's price and seconds as JSON,
or null without QuantLib.
"""

import json
import sys
import time

try:
    import QuantLib as ql
except ImportError:
    print("null")
    sys.exit()

TODAY = ql.Date(1, 1, 2025)
DAY_COUNT = ql.Actual365Fixed()


def flat_curve(rate):
    return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, DAY_COUNT))


def processes_of(market):
    return [
        ql.BlackScholesMertonProcess(
            ql.QuoteHandle(ql.SimpleQuote(spot)),
            flat_curve(dividend),
            flat_curve(market["rate"]),
            ql.BlackVolTermStructureHandle(
                ql.BlackConstantVol(TODAY, ql.NullCalendar(), vol, DAY_COUNT)
            ),
        )
        for spot, vol, dividend in zip(market["spots"], market["vols"], market["dividends"])
    ]


def timed(engine, maturity):
    payoff = ql.SpreadBasketPayoff(ql.PlainVanillaPayoff(ql.Option.Call, 0.0))
    option = ql.BasketOption(payoff, ql.EuropeanExercise(TODAY + round(365 * maturity)))
    option.setPricingEngine(engine)
    start = time.perf_counter()
    price = option.NPV()
    return {"price": price, "seconds": time.perf_counter() - start}


def main():
    request = json.loads(sys.argv[1])
    market, maturity = request["problem"]["market"], request["problem"]["option"]["maturity"]
    ql.Settings.instance().evaluationDate = TODAY
    first, second = processes_of(market)
    both = ql.StochasticProcessArray([first, second], market["correlation"])
    monte_carlo = ql.MCEuropeanBasketEngine(
        both, "pseudorandom", timeSteps=1, requiredSamples=request["paths"], seed=1
    )
    rho = market["correlation"][0][1]
    grids = [
        timed(ql.Fd2dBlackScholesVanillaEngine(first, second, rho, space, space, steps), maturity)
        for space, steps in request["grids"]
    ]
    print(json.dumps({"version": ql.__version__, "mc": timed(monte_carlo, maturity), "grids": grids}))


main()

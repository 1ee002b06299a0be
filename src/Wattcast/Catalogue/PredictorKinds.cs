using Wattcast.Archives;
using Wattcast.Ensembles;
using Wattcast.Ensembles.Adaptation;
using Wattcast.Ensembles.Seasons;
using Wattcast.Ensembles.Weather;
using Wattcast.Models;
using Wattcast.Models.Arima;
using Wattcast.Models.Baselines;
using Wattcast.Models.Boltzmann;
using Wattcast.Models.ExtremeLearning;
using Wattcast.Models.Global;
using Wattcast.Models.Networks;
using Wattcast.Models.Pretrained;
using Wattcast.Models.Regression;
using Wattcast.Models.Response;
using Wattcast.Models.Structural;
using Wattcast.Models.SupportVectors;
using Wattcast.Models.Trees;
using Wattcast.Models.Windows;

namespace Wattcast.Catalogue;

/// <summary>The kinds of predictor that a model file may hold. A kind is never renamed or dropped.</summary>
internal static class PredictorKinds
{
    public static Predictor Load(State state) =>
        state.Kind switch
        {
            "seasonal-naive" => SeasonalNaivePredictor.Load(state),
            "profile" => ProfilePredictor.Load(state),
            PretrainedPredictor.Kind => PretrainedPredictor.Load(state),
            "ridge" => RidgePredictor.Load(state),
            StructuralPredictor.Kind => StructuralPredictor.Load(state),
            "arima" => ArimaPredictor.Load(state),
            "dense" => DensePredictor.Load(state),
            "window-network" => WindowNetworkPredictor.Load(state),
            "elm" => MatrixPredictor.Load(state, ElmMap.Load),
            "svr" => MatrixPredictor.Load(state, SvrMap.Load),
            "fcrbm" => MatrixPredictor.Load(state, FcrbmWeights.Load),
            "stack" => StackPredictor.Load(state, Load),
            "response" => ResponsePredictor.Load(state, Load),
            "boost" => BoostPredictor.Load(state),
            "stand-ins" => StandInPredictor.Load(state, Load),
            WeatherAwarePredictor.Kind => WeatherAwarePredictor.Load(state, Load),
            SolarAwarePredictor.Kind => SolarAwarePredictor.Load(state, Load),
            LongRangePredictor.Kind => LongRangePredictor.Load(state, Load),
            AdaptedPredictor.Kind => AdaptedPredictor.Load(state, Load),
            PooledPredictor.Kind => PooledPredictor.Load(state, Load),
            "calibrated" or "corrected" or "blend" => AdaptedPredictor.Load(Format1Wrappers.Convert(state), Load),
            "global" => Format1GlobalPredictor.Load(state),
            _ => throw new InvalidDataException("it holds a kind of model that this version does not know"),
        };
}

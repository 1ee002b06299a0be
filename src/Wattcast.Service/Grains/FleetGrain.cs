using Orleans.Placement;
using Wattcast.Service.Upkeep;

namespace Wattcast.Service.Grains;

/// <summary>A fleet, by its name. There is one in the cluster, so one node trains the fleet's model.</summary>
[Alias("fleet")]
internal interface IFleetGrain : IGrainWithStringKey
{
    /// <summary>Queues the training that follows this revision, and returns.</summary>
    [Alias("train")]
    Task TrainAsync(long after);
}

[GrainType("fleet"), RandomPlacement]
internal sealed class FleetGrain(FleetTrainer trainer) : Grain, IFleetGrain
{
    public Task TrainAsync(long after)
    {
        trainer.Queue(this.GetPrimaryKeyString(), after);
        return Task.CompletedTask;
    }
}


// The order of the page. A doubtful run shows its traces first.

if (data.traces.length && data.doubtful) traces(data.traces);
if (data.changes) changes(data.changes);
if (data.map) heatMap(data.map);
if (data.split) dependence(data.split);
if (data.slowest.length) slowest();
if (data.traces.length && !data.doubtful) traces(data.traces);
if (data.forecast) forecast(data.forecast);
explorer();
blockSizes();
if (data.curve) silhouette(data.curve);
if (data.tree) dendrogram(data.tree);

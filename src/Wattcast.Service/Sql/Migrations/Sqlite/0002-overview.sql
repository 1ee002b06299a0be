-- The overview adds up scores without reading the forecasts themselves.
CREATE INDEX forecasts_scores ON forecasts (series_id, ends, origin, scored, error, size) WHERE scored > 0;

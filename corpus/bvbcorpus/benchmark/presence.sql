-- Each symbol's present nanoseconds on each day, under the benchmark's sheet: what a user would write instead.
-- An order's state lasts until its next row; it is spread over the instants in that time, of which the best are taken.
with events as (
    select *, time::date as day, row_number() over () as line from read_csv($log, types = {'price': 'decimal(18, 6)'})
), numbered as (
    select *, dense_rank() over (partition by symbol, day order by time) as instant from events
), stretches as (
    select symbol, day, instant, greatest(time, day + time '10:00') as since, max(instant) over days as last,
        least(lead(time) over (days order by instant), day + time '17:45') as until
    from (select distinct symbol, day, instant, time from numbered)
    window days as (partition by symbol, day)
), states as (
    select symbol, day, side, price, quantity, instant,
        lead(instant) over (partition by symbol, day, order_id order by time, line) as next
    from numbered
), quotes as (
    select symbol, day, instant, max(price) filter (side = 'buy') as bid, min(price) filter (side = 'sell') as ask
    from (
        select symbol, day, side, price, unnest(range(instant, coalesce(next, last + 1))) as instant
        from states join (select distinct symbol, day, last from stretches) using (symbol, day)
        where quantity >= 1000
    )
    group by all
)
select day::text, symbol, sum(epoch_ns(until) - epoch_ns(since))::bigint
from stretches join quotes using (symbol, day, instant)
where ask > bid and ask <= bid * 1.01 and until > since
group by all

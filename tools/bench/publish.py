#!/usr/bin/env python3
"""Rewrites the tables between the markers of two Markdown pages from the benchmark's JSON, and draws a chart."""

import argparse
import json
import math
import sys
from html import escape
from pathlib import Path
from typing import TypedDict

BEGIN, END = '<!-- begin results -->', '<!-- end results -->'
WIDTH, LEFT, RIGHT, TOP, ROW_HEIGHT = 860, 340, 60, 56, 22
MET, MISSED, INK = '#2a78b5', '#d98324', '#333333'
HEADLINES = ['load-64', 'load-srgb', 'upload-patches', 'linear-up', 'mips-unorm', 'decode-bc7', 'first-blit']


class Contender(TypedDict):
    name: str
    version: str


class Score(TypedDict):
    status: str
    output: str
    value: float | None


class Row(TypedDict):
    name: str
    title: str
    unit: str
    scores: list[Score]
    speedup: float | None
    least_speedup: float | None
    baseline: str
    over_baseline: float | None
    most_over_baseline: float | None
    verdict: str


class Results(TypedDict):
    cpu: str
    cpu_count: int
    rounds: int
    contenders: list[Contender]
    rows: list[Row]


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f'{value:.{max(0, 2 - math.floor(math.log10(value)))}f}'


def score_cell(score: Score) -> str:
    if score['value'] is None:
        return 'failed' if score['status'] == 'failed' else '–'
    return figure(score['value']) + (' (wrong)' if score['output'] == 'wrong' else '')


def ratio_cell(ratio: float | None, suffix: str, sign: str, target: float | None) -> str:
    if ratio is None:
        return ''
    return figure(ratio) + suffix + (f' ({sign} {target:g})' if target else '')


def table(results: Results) -> list[str]:
    names = [contender['name'] for contender in results['contenders']]
    lines = [['work, in ms', *names, 'Ferry is better by', 'over the baseline', 'targets'],
             ['---', *['---:'] * (len(names) + 1), '---', '---']]
    for row in results['rows']:
        lines.append([row['title'] + ('' if row['unit'] == 'ms' else f", {row['unit']}"),
                      *map(score_cell, row['scores']),
                      ratio_cell(row['speedup'], '×', '≥', row['least_speedup']),
                      ratio_cell(row['over_baseline'], ' ' + row['baseline'], '≤', row['most_over_baseline']),
                      row['verdict']])
    return ['| ' + ' | '.join(cells) + ' |' for cells in lines]


def section(results: Results, chart_name: str) -> str:
    versions = [f"- {contender['name']}: {contender['version']}" for contender in results['contenders']]
    return '\n'.join([f"Measured on {results['cpu_count']} CPUs ({results['cpu']}), with --rounds {results['rounds']} "
                      'and these drivers:', '',
                      *versions, '',
                      f"![Ferry's lead over the fastest peer in each row]({chart_name})", '', *table(results)])


def summary(results: Results) -> str:
    """A few rows, and the worst of those that have a target against the peers."""
    ranked = [(row['speedup'], row) for row in results['rows'] if row['speedup'] and row['least_speedup']]
    worst = min(speedup for speedup, _ in ranked)
    return '\n'.join(['| work | Ferry is faster by |', '|---|---:|',
                      *(f"| {row['title']}{' (the worst row)' if speedup == worst else ''} | {figure(speedup)}× |"
                        for speedup, row in ranked if row['name'] in HEADLINES or speedup == worst)])


def label(x: float, y: float, words: str, anchor: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(words)}</text>'


def upright(x: float, top: float, bottom: float, colour: str, width: int) -> str:
    return f'<path d="M{x:.1f} {top}V{bottom}" stroke="{colour}" stroke-width="{width}"/>'


def chart(results: Results) -> str:
    """Bars on a logarithmic axis, which start at 1×."""
    bars = [(row['title'], row['speedup'], row['least_speedup']) for row in results['rows']
            if row['speedup'] and row['least_speedup']]
    powers = [0.0, 1.0] + [math.log2(ratio) for _, speedup, target in bars for ratio in (speedup, target)]
    low, high = math.floor(min(powers)), math.ceil(max(powers))
    bottom = TOP + ROW_HEIGHT * len(bars)

    def place(ratio: float) -> float:
        return LEFT + (WIDTH - LEFT - RIGHT) * (math.log2(ratio) - low) / (high - low)

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 12}" '
             f'font-family="sans-serif" font-size="12" fill="{INK}">',
             '<rect width="100%" height="100%" fill="white"/>',
             label(WIDTH / 2, 20, 'Ferry against the fastest peer. '
                   'A tick is the target; orange falls short of it.', 'middle')]
    for power in range(low, high + 1):
        parts += [upright(place(2 ** power), TOP - 4, bottom, '#dddddd', 1),
                  label(place(2 ** power), TOP - 10, f'{2 ** power:g}×', 'middle')]
    for index, (title, speedup, target) in enumerate(bars):
        top = TOP + index * ROW_HEIGHT
        start, end = sorted([place(1), place(speedup)])
        parts += [label(LEFT - 8, top + 15, title, 'end'),
                  f'<rect x="{start:.1f}" y="{top + 4}" width="{end - start:.1f}" height="14" '
                  f'fill="{MET if speedup >= target else MISSED}"/>',
                  upright(place(target), top + 2, top + 20, INK, 2),
                  label(max(end, place(target)) + 6, top + 15, figure(speedup) + '×', 'start')]
    return '\n'.join([*parts, '</svg>', ''])


def with_section(page: Path, text: str) -> str:
    before, _, rest = page.read_text(encoding='utf-8').partition(BEGIN)
    _, found, after = rest.partition(END)
    if not found:
        raise ValueError(f'{page} lacks the lines {BEGIN} and {END}')
    return f'{before}{BEGIN}\n{text}\n{END}{after}'


def publish(results: Results, page: Path, readme: Path) -> None:
    picture = page.with_suffix('.svg')
    texts = {picture: chart(results), page: with_section(page, section(results, picture.name)),
             readme: with_section(readme, summary(results))}
    for path, text in texts.items():
        path.write_text(text, encoding='utf-8')


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('results', type=Path, help='what the benchmark wrote with --json')
    parser.add_argument('page', type=Path, help='the page for all rows')
    parser.add_argument('readme', type=Path, help='the page for a few')
    arguments = parser.parse_args()
    try:
        publish(json.loads(arguments.results.read_text(encoding='utf-8')), arguments.page, arguments.readme)
    except (KeyError, TypeError, json.JSONDecodeError) as error:
        sys.exit(f'publish.py: {arguments.results} holds no results of the benchmark ({error!r})')
    except (OSError, ValueError) as error:
        sys.exit(f'publish.py: {error}')


if __name__ == '__main__':
    main()

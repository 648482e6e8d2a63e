format_version: 2
title: A study of format 2
money: {currency: EUR, price_year: 2020}
fitting:
  rules: [{method: ols}]
figures: {dpi: 72}
user: {rows: 2}

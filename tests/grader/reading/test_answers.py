"""Typed answers and their verdicts. All are model-labelled."""

import json
from pathlib import Path

import pytest

from grader.reading import read_answer
from grader.tolerance import judge
from problems.units import parse_unit

TYPED = [json.loads(line) for line in Path(__file__).with_name("typed.jsonl").read_text("utf-8").splitlines()]

# An expected value, then ways to type it, split by `|`. Each is within 0.1 % and reads the same in both languages.
RIGHT = r"""
120000 Pa: 1,2·10^5 Па|1.2×10⁵ Pa|1,2 10^5 Па|1.2 x 10**5 Pa|1,2Х10^(5) Па|1.2e+5Pa|12.e4 Pa|1,2 E 5 Па|120 000 Па
120000 Pa: 0,12 МПА|0.12 MPA|120 KPA|1,2 бара|1200 гПа|1200 mbar|0,12 Н/мм²|120 kN/m^2|120 килопаскалей|120 кПа абс.
120000 Pa: 120 (кПа)|120 [kPa]|120, кПа|120*kPa|(120 kPa)|«120 кПа»|120. kPa|1,2·10^5·Па|120 kPa (approx.)|120 ㎪
120000 Pa: Ответ: 120 кПа|ответ 120 кПа|Answer: p = 120 kPa|The answer is 120 kPa|p₂≈120 кПа|около 120 кПа
120000 Pa: Напор: 120 кПа
120000 Pa: p = 100+20 = 120 кПа|p = 1,2 бар = 120 кПа|p = F/A = 120 kPa|= 120 kPa|p, кПа = 120 кПа|approx. 120 kPa
120000 Pa: Ответ: примерно 120 кПа|p ~ 120 kPa|p = ~120 kPa|p_{вх} = 120 кПа|p = 4F/(πd²) = 120 kPa|p = 120 = 120 kPa
120000 Pa: \SI{120}{\kilo\pascal}|$p \approx 1.2 \cdot 10^5~\mathrm{Pa}$|\boxed{120\ \text{kPa}}|\frac{240}{2}\,kPa
120000 Pa: 120\,000\;\mathrm{\frac{N}{m^{2}}}|\[ \left(100+20\right)\,\mathrm{k}\mathrm{Pa} \]|(150-30) кПа|150 - 30 kPa
120000 Pa: 1.2\times10^5\,\mathrm{N\,m^{-2}}|120 kPa;|Ответ: 120 кПа.|p = 5 kW = 120 kPa|Давление на входе равно 120 кПа
98066.5 Pa: 1 ат|1 ата|1 ати|1 кгс/см²|1 кГ/см2|1 kgf/cm2|10 м вод. ст.|10 м.в.ст.|10 м вод.ст|10 mH2O|10000 мм H₂O
98066.5 Pa: 10 метров водяного столба|10 m of water|1 техническая атмосфера|1 кгс/кв. см|10 тс/м2|1000 cmH2O|10 мвс
101325 Pa: 760 ммHg|760 mm Hg|760 ммрт.ст.|760 мм.рт.ст|760 ММ РТ. СТ.|760 Torr|76 cmHg|760 миллиметров ртутного столба
101325 Pa: 14.696 psia|14.696 lbf/in²|14.696 lb/in^2|14.696 pounds per square inch|2116.2 psf|29.92 in. Hg|1 АТМ
1.5 m: 1 1/2 m|1,5·10⁰ м|1½ м|3/2 m|1\frac{1}{2} m|1 м 50 см|1м50см|1 m + 50 cm|150 CM|1500 ММ|1,5 метра|1.5 M
1.5 m: ,0015 км|1,5 пог. м
1.5 m: √2,25 м|sqrt(2.25) m|\sqrt{2.25} m|1,5 м ст. ж.|Ø1500 мм|3÷2 m|1.5e6 µm|1,5e6 мкм|1.5e6 microns
1.5 m: 1.5e6\,\mu\text{m}
1.7526 m: 5'9"|5′ 9″|5 feet and 9 inches|69 дюймов|5,75 фута|69''|5 ft. 9 in.|5ft9in
-5 m: минус 5 м|minus 5 m|—5 м|Ответ: - 5 м|h=-5м|(-5) m|-(2+3) m|-5*1 m|10/-2 m|－５ｍ
0.00025 m: 0,000 25 м|2,5·10-⁴ м|2.5*10^{-4} m|25/10^5 m|1/4*10^-3 m|2^-2 mm|2,5е–4 м
5430 s: 1 ч 30 мин 30 с|1h30min30s|1 час 30,5 минут|90 мин. 30 сек.|90 мин 60/2 с|1 h, 30 min, 30 s
6 m**2: 6 кв. м|6 кв.м.|6 м кв.|6 sq m|6 metres squared|6 метров квадратных|6 метров в квадрате|64.583 sq. ft|6 ㎡
0.01 m**3/s: 36 м³/час|36 м.куб./ч|36 кубометров в час|36 кубов в час|36 cubic metres per hour|36 нм3/ч|36 м3\ч|10 l/s
0.01 m**3/s: 864 м3/сут|0,864 тыс. м3/сут|10 дм3/с|600 LPM|158.5 gal/min|36 m3 h-1|36 M3/Ч|10 литров в секунду|36 m^3/hr
2 kg/s: 172,8 т/сут|7,2 тонны в час|172.8 t/d|172,8 тонн в сутки|4.409 lb/s|7200 кг/час|63115 т/год|2 kg s⁻¹
4190 J/(kg*K): 4,19 кДж/кгК|4.19 kJ/kg/K|4.19 kJ kg-1 K-1|4.19 kJ/kg.K|4.19 kJ/kg-K|4,19 кДж/(кг°С)|4.19 J/g°C
4190 J/(kg*K): 1 ккал/кг град|1 Btu/lb-F|1 BTU/(lbm·°R)|4190 джоулей на килограмм на кельвин|4.19 kJ·(kg·K)^-1
4190 J/(kg*K): 4.19 KJ/KGK
1.163 W/(m**2*K): 1 ккал/м2чград|1 ккал/м2·ч·°C|1.163 W/m2K|1.163 Вт/м²°С|1.163 Вт/(кв. м·К)|1.163 W/(m2 x K)
2 W/(m**2*K**0.75): 2 Вт/(м2·К^0,75)|2 W/(m^2 K^(3/4))
85 N*m: 85 нм|85 Н.м|85 ньютон-метров|0.085 kNm|0.085 KNM|8.668 кгс·м|8.668 кгсм|62.69 ft-lb|752.3 lbf in|85 N x m
0.001 Pa*s: 1 cP|1 сПз|1 мПа с|1 mPas|0.001 Ns/m2|0.001 kg/ms|0,01 пуаза|1 centipoise|1 cp
1500 1/min: 25 Гц|25 об/с|25 1/с|25/с|25 s⁻¹|1500 об./мин.|1500 оборотов в минуту|1500 r/min|157,08 рад/с|1500 (1/мин)
1500 1/min: 1500 r.p.m.|1500 revolutions per minute|1500 в минуту|9000 °/с|1500 ОБ/МИН|1500 min^{-1}|1500 \min^{-1}
157.08 rad/s: 157,08 с⁻¹|157.08 1/s|1500 об/мин|1500 мин-1|25 Hz|50π рад/с|50*pi rad/s|9000 deg/s
30 degree: 30 град|30 градусов|30º|30^\circ|30^{\circ}|pi/6 rad|29°59'59"|29 град 59 мин|1/12 оборота|1800′|30 deg.
20 degC: 20 ⁰С|20 ºC|20 оС|20° C|20 град. С|20 градусов|20°|293,15 °К|68 F|527.67 °R|20\,^\circ\mathrm{C}|+20 С
20 degC: 20 degrees Celsius|20 градусов по Цельсию|293.15 kelvins|20 deg C|20 °с|293.15 k|20 ° С|20 degrees C
10 delta_degC: 10 К|10 °C|18 °R|10 град|10 delta_degC|\Delta t = 10 K
0.82: 82 %|82 процента|82 per cent|820 ‰|0,82 кг/кг|η = 0,82 = 82 %|41/50|0,82 отн. ед.|８２％
12: 12 шт.|12 штук|12 pcs|12 rows|12 рядов|12 руб.|12 рублей|0,012 тыс. руб|12 ₽|12 раз
3600000 J: 1 кВт*ч|1 kWh|1 KWH|1 kW-hr|1 квт ч|1 киловатт-час|1 kilowatt hour|859,85 ккал|3412.1 Btu|3,6 мегаджоуля
735.5 W: 1 лс|1 л.с|1 лошадиная сила|1 PS|0.9863 HP|735,5 Bт|0,7355 кBт|735,5 ватт|0.7355 kVt|735,5 Дж/с
4700 ohm: 4,7 ком|4.7 kOhm|4,7 килоома|4.7\,k\Omega|4700 Ом|4700 ohms|4.7 kΩ|0,0047 МОм
9.80665 N: 1 кгс|1 килограмм-сила|1 kg_f|2.2046 lbs|9,80665 ньютона|9,80665 н|9.80665 kg m/s2
9.81 m/s**2: 9,81 метра в секунду в квадрате|9.81 meters per second squared|9.81 m/s/s|9,81 м/сек2|9.81 ms-2
1.93: в 1,93 раза|примерно в 1,93 раза|1,93 [-]|1,93 (-)|1,93 б/р|на 193 %|by 193 %|1,93 (193 %)|плюс 1,93
120000 Pa: 120 кПа (1,2 бар)|100 кПа + 20 кПа|0,1 МПа+20 кПа|1 бар + 1,5 Н/см2 + 5 кПа|120~kPa|120 кПа!|прибл. 120 кПа
120000 Pa: 120 kilo pascal|120 кило-паскалей|120 k Pa|0,12 ΜΠa|12.237 m w.c.|2*sqrt (3600) kPa
0.01 m**3/s: 36 мЗ/ч|36 м 3/ч|36 CMH
25 W/(m**2*K): 25 Вт/(м2·0С)|25 Вт/(м2хК)|25 Вт/(м2·К) (21,5 ккал/(м2·ч·К))|25 (Вт/(м2·К))
65 degC: 65 °C (338 K)|65^oC|65 'C|65\celsius|65 degreeC|65о
5400 s: 1h30m|1 ч 30 м|1 ч + 1800 с
4700 ohm: 4.7 kohms|4.7 k Ω
4186.8 J: 1 килокалория|1000 калорий
7: 7 секций|7 колец|7 лопаток
"""

OTHERS = r"""
wrong 5e6 Pa: 5 mPa|5 мПа|5 мПА
wrong 5 mm: 5 Mm|5 Мм|1e-400 m|1e308 m
wrong_unit 5 N: 5 кг|5 atm|5 Nm|5 ч|5 h|1 ч 30 мин|5 %|5 шт
wrong_unit 5 m**2: 5 mm|5 мкм|5 м|5 м3
wrong_unit 5 N*m: 5 MN|5 mN|5 min|5 Н/м
wrong_unit 5 W/m: 5 Вт/(м·град)|5 Вт/м %
wrong_unit 5 m: 5 м изб.|5 м вод. ст.|5 тыс.
wrong_unit 5 degree: 5 %|5 шт|5 м
wrong_unit 5 percent: 5 шт|5 рад|5°
wrong_unit 5: 5°|5 кг|5 g
wrong_unit 5 degC: 5 kg|5 кг|5 Ka
wrong_unit 5 Pa: 5 Па изб. абс.
missing_unit 5 percent: 5|0,05
missing_unit 5 degree: 5|π/6
unreadable 5 MPa: 5 mpa|5 мпа
unreadable 5 m: 5 m 5 m|5 m 2|5 см 2 м|1 м 500 см|1,5 м 20 см|5 m 2 s|5 m 2 xyz|5 xyz 2 m|5 ± 0,1 м|5..6 м|от 5 до 6 м
unreadable 5 m: 5 м, 6 м|5 m or 6 m|x = 5 m, y = 6 m|x = 5 m y = 6 m|6 м = 5 м|6 = 5 м|≥5 м|<= 5 m|не 5 м|5 м?
unreadable 5 m: Ответ — 5 м|5 м (6 м)|5 м (5 кг)|5 м (5)|5!|2 м + 3|2 м + 3 кг|2 xyz + 3 м|5 м 3/ч|в м
wrong_unit 5 m: 2 кг + 3 кг
unreadable 5 m: 5·10-3 м|1,2·105 м|10-3 м|(4-6) м|1/2π м|64/1,6·10^3 м|--5 м|5+-1 м|2^3^2 м|(5 м|5) м|5 м)|5 (м
unreadable 5 m: 5 ()|1 3/2 m|1-1/2 m
unreadable 5 m: 5 м/|5 м^|5 м^0|5 м^99|5 м//с|5 м*|1, 5 м|1.250.000 м|5e м|5e2.5 м|5₂ м|√-4 м|5 xyzxyzxyzxyzxyz|5 cats
unreadable 5 m: 9^9^9 m|(9^99)^99 m|1e308 km|1e308*10 m|0e999 m|((((((((5)))))))) m|5 Тм^12|5 pm^9|1e308 ft 1 in|5 м/1/1
unreadable 5 m: nan m|inf m|NaN|1/мин|5 m m m m m m m m m m m m m m m m m m m m m m m m m m m m m m m m|5 м - 6 м|5 1/1
unreadable 5 m: 5 kilo pascal|5 c c c c c c c c|1e308 yd 1 in
unreadable 5 degC: 5 °C 2 mK|5 ()|(1)5|5 (1)|1e306 kW 1 W|20 0С
"""


def rows(table):
    return [
        (*head.split(" "), typed)
        for head, _, texts in (line.partition(": ") for line in table.strip().splitlines())
        for typed in texts.split("|")
    ]


def verdict(typed, expect, lang):
    number, _, text = expect.partition(" ")
    unit = parse_unit(text)
    return judge(read_answer(typed, unit, lang), unit.to_si(float(number)), unit)


@pytest.mark.parametrize("kind", sorted({case["kind"] for case in TYPED}))
def test_each_kind_of_typed_answer(kind):
    cases = [case for case in TYPED if case["kind"] == kind]
    found = {case["typed"]: verdict(case["typed"], case["expect"], case["lang"]) for case in cases}
    assert found == {case["typed"]: case["verdict"] if case["typed"] else "blank" for case in cases}


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_right_answers_have_the_right_value(lang):
    faults = {}
    for number, *text, typed in rows(RIGHT):
        unit = parse_unit("".join(text))
        reading = read_answer(typed, unit, lang)
        if reading.status != "quantity" or reading.value != pytest.approx(unit.to_si(float(number)), rel=1e-3):
            faults[typed] = reading.read_as(lang) or reading.cause[lang]
    assert faults == {}


def test_other_answers_get_their_verdict():
    found = [(typed, wanted, verdict(typed, " ".join(expect), "ru")) for wanted, *expect, typed in rows(OTHERS)]
    assert [row for row in found if row[1] != row[2]] == []

"""Header words that hint at what kind of data a table holds. They tip a balance, and seldom decide alone."""

from relia_core.data.reader.table.column import Column
from relia_core.data.reader.table.vocabulary import header_words, key

_STEM = 5  # letters; a word this long also counts at the start of a longer one, such as a plural
_HINTS = {
    "condition": """temp temperatur degrees deg degc celsius kelvin volt volts voltage kv vdc stress strain load loads
        pressure humidity rh speed rpm hz force current amps torque duty dose mpa ksi psi amplitude spannung
        last druck drehzahl feuchte tension tensao carga charge presion pressao pression humedad umidade
        температура напряжение нагрузка 温度 电压 電圧 应力 応力""",
    "outcome": """cost costs price custo costo coste cout kosten usd eur gbp amount paid labour labor downtime
        repair reparo reparacion reparation reparatur ttr mttr parada severity severidad rank probability prob
        cdf pdf hazard reliability unreliability cum cumul acumul kumul log ln action remedy disposition comment
        remark note notes description symptom стоимость 费用 費用""",
    # What a column of labels names: one item beyond doubt, a machine or perhaps its type, or a class of items.
    "item": "serial sn vin asset tag unit registration reg rego floc plate tail chassis seriennummer matricula placa",
    "identifier": "id ident number no nr num numero nummer code codigo номер 编号 番号",
    "machine": """equip equipment machine pump pumps engine motor compressor turbine generator vehicle truck bus
        car aircraft plane airplane ship train locomotive loco crane press robot conveyor boiler fan valve
        system forklift chiller blower mixer mill lathe furnace kiln dryer crusher gearbox drill dozer van tram
        wagon vessel helicopter inverter device computer server printer tractor loader excavator elevator lift
        transformer specimen sample subject patient maschine anlage pumpe fahrzeug gerat aggregat lkw probe
        prufling maquina bomba veiculo vehiculo camion caminhao ativo activo unidad unidade pompe moteur
        vehicule appareil engin unite macchina pompa impianto pomp maszyna оборудование станок насос агрегат
        машина 设备 設備 机器 機械 号機""",
    "class": """type model make class kind family series version variant design brand category lot batch group
        part material supplier vendor manufacturer site operator shift customer test business cavity position
        grund tipo modelo modele typ modell lote charge baureihe тип модель партия 型""",
    "place": "plant line rig station oven chamber linie linea linha ligne",  # holds many units, or is one machine
    "record": "order work job record entry log report notification incident auftrag meldung orden ordem os",
    "specimen": "specimen sample probe prufling",
    "duration": "duration dauer duree duracao duracion durata длительность",
    "repair": """repair replac overhaul breakdown outage stoppage maintenance corrective reparatur storung
        instandsetzung reparo reparacion reparation conserto manutencao mantenimiento averia panne riparazione
        ремонт 维修 修理""",
    "downtime": """downtime down outage stoppage ttr mttr repair labour labor delay lost stillstand ausfalldauer
        reparatur parada paro arret fermo простой простоя 停机 停止""",
    "opened": "opened raised reported logged notified tripped",
    "restart": """restart restarted resumed restored recovered repaired fixed back up closed resolved cleared
        completed completion resolution restoration wiederanlauf reinicio reprise""",
    "work": "action remedy fix done massnahme",
    "history": "history log logbook historie historico historial historique",
    "running": "run running runtime operating engine machine betriebs",
    "vintage": """build built made manufactur mfg production produced assembled model vintage lot batch cohort
        baujahr herstell fabricacion fabricacao fabrication""",
    "damage": """wear crack pit corrosion erosion degradation drift loss verschleiss abnutzung risslange
        desgaste usure usura износ 磨损 摩耗""",
    "total": "cum cumul acumul accumul kumul 累计 累積",
    "meter": "odometer odometro meter hourmeter smu horimetro horometro kilometerstand zahlerstand compteur",
    "gap": "between tbf mtbf gap gaps interarrival interfailure since entre zwischen между 间隔 間隔",
    "measurement": """wear drift crack degradation loss increase change thickness depth resistance capacity
        capacitance lumen luminosity brightness intensity output vibration strength leakage corrosion reading
        measurement measured sensor signal soh efficiency tread ppm potency
        clearance backlash mm um μm ohm ohms verschleiss abnutzung riss risslange
        messwert desgaste espesor espessura grieta trinca medida medicao usure epaisseur mesure usura износ 磨损
        摩耗""",
    "curve": """reliability unreliability surv survival surviving probability prob cdf pdf hazard density
        fraction proportion zuverlassigkeit wahrscheinlichkeit uberlebens ausfallrate ausfallwahrscheinlichkeit
        confiabilidad fiabilidad fiabilite probabilidad probabilite affidabilita надежность вероятность 可靠度
        信頼度""",
    "claim": """claim claims warranty rma return returns returned complaint garantie garantia garanzia
        gewahrleistung reklamation reclam reclamo reclamacion reclamacao reclamation retour retoure rucklaufer
        devolucion devolucao reso рекламация рекламации гарантия 索赔 保修 クレーム""",
    "multiple": """copies repeats repeated repetitions reps replicates replications duplicates ties tied tally
        multiples multiplier mult instances identical alike kopien exemplare wiederholungen vielfachheit copias
        repeticiones repeticoes exemplaires ripetizioni""",
    "label": "level grade stage zone region area team crew bay slot channel block round trial phase rating priority",
    "trade": "dealer customer vin invoice ticket wo workshop handler kunde werkstatt cliente concesionario",
}
_WORDS = {hint: frozenset(map(key, words.split())) for hint, words in _HINTS.items()}


def hints_at(column: Column, hint: str) -> bool:
    """Tell whether a column's header has one of the words of a hint, such as "condition"."""
    return text_hints_at(column.header, hint)


def says_nothing(column: Column) -> bool:
    """Tell whether no word of a column's header is known, as a role or as a hint."""
    return not column.tags and not any(hints_at(column, hint) for hint in _WORDS)


def counts_from_new(column: Column) -> bool:
    """Tell whether a header says that its times count on from age 0, as "Age" and "Hours since new" do."""
    words = header_words(column.header)
    since_new = "since" in words and any(word.startswith(("new", "instal", "commission")) for word in words)
    return since_new or "age" in column.tags or hints_at(column, "total")


def names_gaps(column: Column) -> bool:
    """Tell whether a header says that its times run from one failure to the next, as "TBF" does."""
    words = set(header_words(column.header))
    if "since" in words:
        return bool(words & {"last", "previous", "prev", "prior"} and column.tags & {"failed", "event"})
    return hints_at(column, "gap") and "mtbf" not in words


def text_hints_at(text: str, hint: str) -> bool:
    """Tell whether a text has one of the words of a hint.

    >>> text_hints_at("Prüftemperatur", "outcome"), text_hints_at("Temperature (C)", "condition")
    (False, True)
    """
    known = _WORDS[hint]
    return any(
        word in known
        or any(word[:end] in known for end in range(_STEM, len(word)))
        or (not word.isascii() and any(part in word for part in known if not part.isascii()))
        for word in header_words(text)
    )

# Your own files: positions in metres, and a working day of temperatures played back in a minute.
# Both tables are made up. The manual's page on formats lists the others that can be read.
duration: 60s

topology:
  file: office.positions.csv
  range: 9                   # sensors up to 9 m apart hear each other

readings:
  file: office.temperatures.csv
  speed: 600                 # ten minutes of the recording in each second

protocol:
  kind: resilient
  scale: 10                  # ten molecules a degree, for finer estimates

expect:
  - {from: 5s, mean_error: 3%}

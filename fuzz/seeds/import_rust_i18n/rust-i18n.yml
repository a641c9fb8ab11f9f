_version: 2
seat_taken:
  en: Seat %{seat} is taken
  de: Platz %{seat} ist längst besetzt

// Plays a file as an SFML Sound, or streams it as Music. Usage: sfml_player sound|music FILE

#include <SFML/Audio.hpp>
#include <string_view>

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  sf::SoundBuffer buffer;
  sf::Music music;
  if (!buffer.loadFromFile(argv[2]) || !music.openFromFile(argv[2])) return 1;
  sf::Sound sound(buffer);
  sf::SoundSource& source =
      std::string_view(argv[1]) == "music" ? static_cast<sf::SoundSource&>(music) : sound;
  source.play();
  while (source.getStatus() == sf::SoundSource::Playing) sf::sleep(sf::milliseconds(20));
  sf::sleep(sf::milliseconds(50));
}
